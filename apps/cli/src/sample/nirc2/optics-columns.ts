import {
  around,
  int,
  onSky,
  real,
  since,
  text,
  withLaser,
  type SampleColumn,
  type Source,
} from './column';

const loop = onSky('closed', 'open');
const laserLoop = withLaser('closed', 'open');

/** Each stage of the optical bench reports the name of its setting. */
const STAGES: readonly (readonly [code: string, stage: string, setting: Source])[] = [
  ['am', 'acquisition fold mirror', 'mirror'],
  ['as', 'acquisition focus stage', 'ngs'],
  ['fm', 'field steering mirrors', 'nirc2'],
  ['fs', 'field stop', '2.4'],
  ['im', 'science fold mirror', 'home'],
  ['lb', 'slow wavefront sensor', withLaser('optbsstrap', 'home')],
  ['rt', 'image rotator', 'noName'],
  ['sd', 'sodium dichroic', withLaser('sodiumDichroic', 'beamSplitter')],
  ['sf', 'calibration fibre', 'telescope'],
  ['sn', "calibration source's filter", 'block'],
  ['sw', "calibration source's wheel", 'BLOCK'],
  ['ts', 'tip-tilt sensor', withLaser('optbsstrap', 'home')],
  ['wc', "wavefront sensor's camera", '2.4'],
  ['wf', "wavefront sensor's focus", 'noName'],
  ['wl', "wavefront sensor's lenslets", '2.4'],
  ['wn', "wavefront sensor's filter", 'open'],
  ['wp', "wavefront sensor's pupil", withLaser('lgs', 'ngs')],
];

function axes(prefix: string, stage: string, centres: readonly number[]): SampleColumn[] {
  return centres.map((centre, index) => {
    const axis = 'xyz'.charAt(index);
    return real(`${prefix}${axis} mm`, `${stage}, ${axis}`, around(centre, 0.5));
  });
}

/** The adaptive optics system. */
export const OPTICS_COLUMNS = [
  text('isao', 'Whether the light passes through adaptive optics', 'yes'),
  text('aostat', 'Health of the adaptive optics', 'OK'),
  text('aostst', 'State of the adaptive optics', onSky('RUN', 'STBY')),
  int('aoopsmod', 'Code of the observing mode: 0 natural star, 2 laser', withLaser(2, 0)),
  int('aoopsmode', 'Code of the observing mode, under its long name', null),
  int('aodelay s', 'Pause after the loops close', 0),
  int('aoaoamed ct', 'Median light on the wavefront sensor', onSky(around(400, 350, 0), 0)),
  text('aodmstat', 'Loop of the deformable mirror', loop),
  text('aodtstat', 'Loop of the tip-tilt mirror', loop),
  text('aocomode', 'Loop that passes coma to the telescope', 'open'),
  text('aofomode', 'Loop that passes focus to the telescope', loop),
  text('aottmode', 'Loop that passes tilt to the telescope', loop),
  real('aodrena', '1 if differential refraction is corrected', onSky(1, 0)),
  real('aodrdten', '1 if the tip-tilt mirror corrects refraction', 0),
  text('aotsdar', 'Whether the tip-tilt sensor follows refraction', withLaser('true', 'false')),
  real('obfmdren', '1 if the steering mirrors follow refraction', onSky(1, 0)),
  text('aofcc0lg', 'Focus constant for the laser', '-4.2'),
  real('aofcc0n2', 'Focus constant for NIRC2', null),
  real('aofccoos', 'Focus constant for OSIRIS', null),
  real('aowfc0', "Constant term of the wavefront sensor's focus", around(-5.5, 0.1)),
  int('aofcsalt m', 'Assumed height of the sodium layer', 86_000),
  text('aofclbct', 'Whether the slow sensor steers the focus', withLaser('ON', 'OFF')),
  text('aofclgct', 'Whether the laser star steers the focus', withLaser('ON', 'OFF')),
  text('aofcngct', 'Whether the natural star steers the focus', withLaser('OFF', 'ON')),
  real('aofclbfo m', 'Focus that the slow sensor asks for', withLaser(around(0, 0.0005, 6), 0)),
  real('aofclgfo m', 'Focus that the laser star asks for', around(0.18, 0.04, 6)),
  real('aofcngfo m', 'Focus that the natural star asks for', around(-0.005, 0.0003, 6)),
  real('aolbfwhm arcsec', 'Width of the spots on the slow sensor', around(1.1, 0.4)),
  text('aolpmove', "Whether the laser's pointing may move", withLaser('true', 'false')),
  text('lsprop', 'Whether the laser shines on the sky', withLaser('yes', 'no')),
  real('lsamppwr W', "Power of the laser's amplifier", withLaser(around(14, 3, 2), 0)),
  real('lgrmswf nm', 'Wavefront error left with the laser', withLaser(around(360, 80, 1), 300)),
  real('stapdqmn ct', 'Mean signal on the tip-tilt sensor', withLaser(around(2500, 2000, 1), 0)),
  real('dmgain', "Gain of the deformable mirror's loop", 0.5),
  real('dtgain', "Gain of the tip-tilt mirror's loop", 0.3),
  real('utgain', "Gain of the laser's pointing loop", withLaser(0.1, 0)),
  text('dtclp', 'Control of the tip-tilt mirror', 'CLOSE'),
  text('utclp', "Control of the laser's pointing mirror", 'CLOSE'),
  text('wcdmstat', "Controller's view of the deformable mirror", loop),
  text('wcdtstat', "Controller's view of the tip-tilt mirror", loop),
  text('wcutstat', "Controller's view of the laser's pointing", laserLoop),
  text('dmmrfn', 'File of the reconstruction matrix', 'synthetic.mr'),
  text('wscnorfn', 'File of the reference centroids', 'synthetic.cog'),
  int('wsfrrt Hz', 'Frame rate of the wavefront sensor', withLaser(750, 1054)),
  int('wsgain', 'Gain of the earlier wavefront camera', null),
  int('wssmgn', 'Gain of the wavefront camera', since(2007, 0)),
  int('wssmprg', 'Readout program of the wavefront camera', since(2007, 2)),
  int('wssmrep', 'Repetitions of that readout program', since(2007, 561)),
  ...STAGES.map(([code, stage, setting]) =>
    text(`ob${code}name`, `Setting of the ${stage}`, setting),
  ),
  ...axes('aofm', 'Field chosen by the steering mirrors', [-1.1, 10.3]),
  ...axes('aots', 'Tip-tilt sensor in the field', [-10.9, 5.5, 39.7]),
  ...axes('obts', 'Tip-tilt sensor on its stage', [-8.2, 42.2, 39.7]),
  ...axes('obsf', 'Calibration fibre on its stage', [-119, 0, 0]),
  ...['x', 'y'].flatMap((axis) => [
    real(`obfm${axis}im mm`, `Image shift by the steering mirrors, ${axis}`, around(0, 10)),
    real(`obfm${axis}pu`, `Pupil shift by the steering mirrors, ${axis}`, 0),
    ...[1, 2].map((n) =>
      int(`obfm${n}${axis}ra`, `Encoder count of steering mirror ${n}, ${axis}`, null),
    ),
  ]),
  real('obrt deg', 'Angle of the image rotator', around(45, 40)),
  real('obsi mm', 'Focus of the calibration source', -1.5),
  text('obswsta', 'Power of the calibration source', 'off'),
  real('obwf mm', 'Focus of the wavefront sensor', around(-5.2, 0.2)),
  text('obwfstst', "State of the wavefront sensor's focus", 'INPOS'),
];
