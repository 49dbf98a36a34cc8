import { around, clock, date, int, onSky, real, rounded, text, timestamp, when } from './column';
import type { Frame } from './frames';
import { modifiedJulianDate, unitVector } from './pointing';

/** In months, so that the proprietary frames stay so. */
const CENTURY = 1200;

function isoDay(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(0, 10);
}

function compactDay({ time }: Frame): string {
  return isoDay(time).replaceAll('-', '');
}

export function koaid(frame: Frame): string {
  const second = Math.floor((frame.time - frame.night.start) / 1000);
  return `N2.${compactDay(frame)}.${String(second).padStart(5, '0')}.fits`;
}

export function filehand(frame: Frame): string {
  return `/koadata10/NIRC2/${compactDay(frame)}/lev0/${koaid(frame)}`;
}

function fileName({ number }: Frame): string {
  return `n${String(number).padStart(4, '0')}.fits`;
}

/** The number of a cell of one square degree, counted from the south pole. */
function skyCell({ pointing }: Frame): number | undefined {
  return pointing && 360 * Math.floor(pointing.dec + 90) + Math.floor(pointing.ra);
}

export const FIRST_COLUMNS = [
  text('koaid', 'Name of the frame in the archive', koaid, 'meta.id;meta.main'),
  int(
    'propint',
    'Proprietary period, in months',
    when(({ night }) => night.isProprietary, CENTURY, onSky(18, 0)),
    'time.duration',
  ),
];

export const LAST_COLUMNS = [
  real('ra deg', 'Right ascension, J2000', ({ pointing }) => rounded(pointing?.ra, 5)),
  real('dec deg', 'Declination, J2000', ({ pointing }) => rounded(pointing?.dec, 5)),
  timestamp(
    'utdatetime',
    'Start of the exposure, in UT',
    ({ time }) => new Date(time).toISOString().slice(0, 22),
    'time.start;obs.exposure',
  ),
  text('filehand', 'Where the archive keeps the file', filehand, 'meta.id;meta.file'),
  text('semid', 'Semester and program in one name', ({ night }) =>
    `${night.semester}_${night.program.id}`.toLowerCase(),
  ),
  ...['x', 'y', 'z'].map((axis, index) =>
    real(
      axis,
      `Unit vector of the position, ${axis}`,
      ({ pointing }) => pointing && rounded(unitVector(pointing)[index], 9),
      `pos.cartesian.${axis}`,
    ),
  ),
  int('spt_ind', 'Number of the sky cell; here, of a grid of 1 deg', skyCell),
];

/** The observation, its program and its file. Synthetic frames have no people. */
export const ARCHIVE_COLUMNS = [
  date('date_obs', 'Day of the exposure, in UT', ({ time }) => isoDay(time), 'time.epoch'),
  real(
    'mjd_obs d',
    'Start of the exposure, as a modified Julian date',
    ({ time }) => rounded(modifiedJulianDate(time), 7),
    'time.epoch',
  ),
  text('ut', 'Time of day of the exposure, in UT', ({ time }) => clock(time)),
  text('utc', 'Time of day of the exposure, in UTC', ({ time }) => clock(time)),
  text('expstart', 'Time of day when the exposure began', ({ time }) => clock(time)),
  text('expstop', 'Time of day when the exposure ended', (frame) =>
    clock(frame.time + 1000 * frame.integration * frame.coadds),
  ),
  text('semester', 'Observing semester', ({ night }) => night.semester),
  text(
    'progid',
    'Code of the observing program',
    ({ night }) => night.program.id,
    'meta.id;obs.proposal',
  ),
  text('proginst', 'Partner that gave the time', ({ night }) => night.program.institution),
  text('progpi', 'Leader of the program', 'synthetic'),
  text('progtitl', 'Title of the program', ({ night }) => night.program.title, 'meta.title'),
  text('observer', 'Who observed', 'synthetic'),
  text('oa', 'Who operated the telescope', 'synthetic'),
  text('object', 'What the observer called the frame', ({ name }) => name),
  text('targname', 'Name of the target', ({ name }) => name, 'meta.id;src'),
  text('imagetyp', 'Kind of frame, as the instrument recorded it', ({ kind }) => kind),
  text(
    'koaimtyp',
    'Kind of frame, as the archive classed it',
    ({ kind }) => kind,
    'meta.code.class',
  ),
  int('frameno', 'Running number within the night', ({ number }) => number),
  int('frames', 'Frames combined in a reduced product', null),
  text('filename', 'Name of the file at the telescope', fileName),
  text('ofname', 'Name of the file before it was archived', fileName),
  text(
    'outdir',
    'Folder of the file at the telescope',
    (frame) => `/sdata900/nirc1/${compactDay(frame)}/`,
  ),
  text('rootname', "Start of the file's name", 'n'),
  int('datlevel', 'Level of processing; 0 is raw', 0),
  text('dqa_date', "Day of the archive's quality check", ({ time }) => isoDay(time + 86_400_000)),
  text('dqa_vers', 'Version of the quality check', 'synthetic'),
  text('simple', 'Whether the file is standard FITS', 'T'),
  int('bitpix', 'Bits in each pixel value', 32),
  real('bscale', 'Factor from stored to true pixel values', 1),
  real('bzero', 'Offset from stored to true pixel values', 0),
  int('naxis', 'Number of image axes', 2),
  int('naxis1 pix', 'Width of the image', ({ size }) => size),
  int('naxis2 pix', 'Height of the image', ({ size }) => size),
  real('imagemd ct', 'Median of the pixels', onSky(around(900, 700, 1), around(40, 30, 1))),
  real('imagemn ct', 'Mean of the pixels', onSky(around(1700, 90, 1), around(80, 9, 1))),
  real('imagesd ct', 'Standard deviation of the pixels', around(90, 60, 2)),
  int('nlinear', 'Number of pixels beyond the linear range', around(40, 40, 0)),
  int('npixsat', 'Number of saturated pixels', onSky(around(6, 6, 0), 0)),
  real('sig2nois', 'Rough ratio of signal to noise', onSky(around(60, 50, 0), 10)),
  real('effitime s', 'Exposure time of a reduced product', null),
  real('mlskycts ct', 'Sky level of a reduced product', null),
  text('mzp', 'Photometric zero point in use', null),
  text('mzpsrc', 'Origin of the zero point in use', null),
  text('mzpalt', 'Second photometric zero point', null),
  text('mzpaltsr', 'Origin of the second zero point', null),
];
