import { int, real, rounded, text, when, type SampleColumn, type Source } from './column';
import type { Frame } from './frames';
import { filterWheels, readout } from './setups';
import { matrixOf } from './wcs';

function isKind(wanted: Frame['kind']): (frame: Frame) => boolean {
  return ({ kind }) => kind === wanted;
}

/** A motor has a named setting, an encoder and a state. Its counts follow from the name. */
function mechanism(
  prefix: string,
  part: string,
  setting: (frame: Frame) => string,
  travel: 'dist mm' | 'angl deg',
): SampleColumn[] {
  const counts = (frame: Frame): number =>
    20_000 + 2000 * setting(frame).charCodeAt(0) + 97 * setting(frame).length;
  return [
    text(`${prefix}name`, `Setting of the ${part}`, setting),
    real(prefix + travel, `Travel of the ${part}`, (frame) => counts(frame) / 1000),
    int(`${prefix}raw`, `Encoder count of the ${part}`, counts),
    text(`${prefix}stat`, `State of the ${part}`, 'IDLE'),
  ];
}

function band(halfWidths: number): Source {
  return ({ filter }) => rounded(filter.centre + (halfWidths * filter.width) / 2, 4);
}

function matrixElement(row: number, column: number): SampleColumn {
  return real(
    `cd${row}_${column} deg/pix`,
    `Element ${row},${column} of the coordinate matrix`,
    (frame) => rounded(matrixOf(frame, frame.camera.scale)[row - 1]?.[column - 1], 12),
  );
}

const pixelScale: Source = ({ camera }) => camera.scale;
const flatLamp = when(isKind('flatlamp'), 'on', 'off');

export const INSTRUMENT_COLUMNS = [
  text('instrume', 'Instrument', 'NIRC2', 'meta.id;instr'),
  text('currinst', 'Instrument that the telescope had selected', 'NIRC2'),
  int('inststat', 'State code of the instrument', 1),
  real('itime s', 'Time of one integration', ({ integration }) => integration),
  int('coadds', 'Integrations added into the frame', ({ coadds }) => coadds),
  real(
    'elaptime s',
    'Whole exposure time',
    (frame) => rounded(frame.integration * frame.coadds, 3),
    'time.duration;obs.exposure',
  ),
  text('filter', 'Settings of both filter wheels', filterWheels, 'meta.id;instr.filter'),
  real('cenwave um', 'Centre of the passband', band(0), 'em.wl.central'),
  real('effwave um', 'Effective wavelength of the filter', band(0), 'em.wl.effective'),
  real('minwave um', 'Short end of the passband', band(-1)),
  real('maxwave um', 'Long end of the passband', band(1)),
  real('wavecntr um', 'Middle wavelength of the frame', band(0)),
  real('waveblue um', 'Shortest wavelength of the frame', band(-1), 'em.wl;stat.min'),
  real('wavered um', 'Longest wavelength of the frame', band(1), 'em.wl;stat.max'),
  ...mechanism('cam', 'camera slide', ({ camera }) => camera.name, 'dist mm'),
  ...mechanism('fwi', 'inner filter wheel', ({ filter }) => filter.name, 'angl deg'),
  ...mechanism('fwo', 'outer filter wheel', () => 'clear', 'angl deg'),
  ...mechanism('grs', 'grism slide', () => 'clear', 'dist mm'),
  ...mechanism('pms', 'pupil wheel', () => 'largehex', 'angl deg'),
  ...mechanism('psi', 'inner preslit', () => 'open', 'dist mm'),
  ...mechanism('pso', 'outer preslit', () => 'open', 'dist mm'),
  ...mechanism('shr', 'shutter', ({ kind }) => (kind === 'dark' ? 'closed' : 'open'), 'dist mm'),
  ...mechanism('slm', 'slit mask', ({ camera }) => `${camera.name}_clear`, 'dist mm'),
  ...mechanism('sls', 'slit slide', () => 'clear', 'dist mm'),
  int(
    'fwinum',
    'Slot of the inner filter wheel',
    ({ filter }) => Math.round(filter.centre * 100) % 17,
  ),
  int('fwonum', 'Slot of the outer filter wheel', 1),
  text('pmrangl', 'Angle of the pupil rotator', '179.24'),
  text('flimagin', 'Dome lamp for imaging', flatLamp),
  text('flspectr', 'Dome lamp for spectroscopy', 'off'),
  int('lamppwr', '1 if the internal flat lamp is on', 0),
  ...Object.entries({ argon: 'argon', krypt: 'krypton', neon: 'neon', xenon: 'xenon' }).map(
    ([prefix, gas]) => int(`${prefix}pwr`, `1 if the ${gas} lamp is on`, 0),
  ),
  text('detmode', 'Imaging or spectroscopy', 'image'),
  int('detbias mV', 'Bias voltage of the detector', 450),
  real('detgain', 'Electrons for each count, as the archive has it', 4),
  int('gain', 'Electrons for each count, as the header has it', 4),
  real('detrn', 'Read noise, in electrons', (frame) => readout(frame).noise),
  int('sampmode', 'Code of the readout scheme', (frame) => readout(frame).mode),
  text('multisam', 'Reads at each end of an integration', (frame) => readout(frame).reads),
  int('samprate kHz', 'Rate at which pixels are read', 200),
  ...[1, 2, 3, 4].map((n) =>
    int(`q${n}offset`, `Amplifier offset of detector quadrant ${n}`, 3170 + 4 * n),
  ),
  text('dispers', 'Dispersion of the grism', 'none'),
  real('dispscal um/pix', 'Wavelength step of a spectrum', null),
  real('specres', 'Resolving power of a spectrum', null),
  real('spatscal arcsec/pix', 'Scale along the slit', null),
  text('slitname', 'Slit in the beam', 'none'),
  real('slitlen arcsec', 'Length of the slit', null),
  real('slitwidt arcsec', 'Width of the slit', null),
  real('slitmm mm', 'Place of the slit', 0),
  real('slittilt deg', 'Slant of the slit on the detector', 0),
  real('platescl arcsec/mm', 'Scale in the focal plane', null),
  int('wcsdim', 'Number of world coordinate axes', 2),
  text('wat0_001', 'IRAF description of the coordinate system', 'system=image'),
  ...(['ra', 'dec'] as const).flatMap((axis, index) => {
    const n = index + 1;
    return [
      text(`ctype${n}`, `Projection of image axis ${n}`, index === 0 ? 'RA---TAN' : 'DEC--TAN'),
      real(`crpix${n} pix`, `Reference pixel on axis ${n}`, ({ size }) => size / 2 + 0.5),
      real(`crval${n} deg`, `Coordinate of the reference pixel on axis ${n}`, ({ pointing }) =>
        rounded(pointing?.[axis], 5),
      ),
      real(`pixscal${n} arcsec/pix`, `Size of a pixel on axis ${n}`, pixelScale),
      matrixElement(n, 1),
      matrixElement(n, 2),
      real(`ltm${n}_${n}`, `Binning factor of axis ${n}`, 1),
      text(`wat${n}_001`, `IRAF description of axis ${n}`, `wtype=tan axtype=${axis}`),
    ];
  }),
];
