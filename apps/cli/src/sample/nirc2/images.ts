import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeFitsHeader } from '@almagest/formats';
import { koaid } from './archive-columns';
import { rounded } from './column';
import type { Frame } from './frames';
import { imageMatrix, SIZE, type Pixels } from './pixels';
import { modifiedJulianDate } from './pointing';
import { filterWheels, readout } from './setups';

type Cards = Parameters<typeof writeFitsHeader>[0];

/** By KOA's levels of processing: 0 is raw, and 1 is calibrated. */
const LEVELS = [
  { bitpix: 16, write: 'writeInt16BE', what: 'a synthetic frame, smaller than its row says' },
  { bitpix: -32, write: 'writeFloatBE', what: 'a synthetic frame, after its dark and flat' },
] as const;

export async function writeImage(
  path: string,
  frame: Frame,
  level: 0 | 1,
  pixels: Pixels,
): Promise<void> {
  const { bitpix, write, what } = LEVELS[level];
  const header = writeFitsHeader([
    ['SIMPLE', true],
    ['BITPIX', bitpix],
    ['NAXIS', 2],
    ['NAXIS1', SIZE],
    ['NAXIS2', SIZE],
    ['ORIGIN', `Almagest's sample: ${what}`],
    ['DATLEVEL', level],
    ...observationCards(frame),
    ...wcsCards(frame),
  ]);
  const bytes = Math.abs(bitpix) / 8;
  const data = Buffer.alloc(bytes * pixels.length);
  pixels.forEach((value, cell) => data[write](value, bytes * cell));
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, Buffer.concat([header, data]));
}

function observationCards(frame: Frame): Cards {
  const { pointing, time } = frame;
  return [
    ['KOAID', koaid(frame)],
    ['INSTRUME', 'NIRC2'],
    ['DATE-OBS', new Date(time).toISOString().slice(0, 22)],
    ['MJD-OBS', rounded(modifiedJulianDate(time), 7)],
    ['PROGID', frame.night.program.id],
    ['TARGNAME', frame.name],
    ['IMAGETYP', frame.kind],
    ['KOAIMTYP', frame.kind],
    ['RA', pointing?.ra],
    ['DEC', pointing?.dec],
    ['ROTPOSN', frame.rotator],
    ['FILTER', filterWheels(frame)],
    ['CAMNAME', frame.camera.name],
    ['ITIME', frame.integration],
    ['COADDS', frame.coadds],
    ['SAMPMODE', readout(frame).mode],
    ['MULTISAM', readout(frame).reads],
  ];
}

/** A dark or a flat shows no sky, and so has none. */
function wcsCards(frame: Frame): Cards {
  const { target, pointing } = frame;
  if (!target || !pointing) return [];
  return [
    ['RADESYS', 'ICRS'],
    ['CTYPE1', 'RA---TAN'],
    ['CTYPE2', 'DEC--TAN'],
    ['CRPIX1', (SIZE + 1) / 2],
    ['CRPIX2', (SIZE + 1) / 2],
    ['CRVAL1', pointing.ra],
    ['CRVAL2', pointing.dec],
    ...imageMatrix(frame).flatMap((row, i) =>
      row.map((element, j) => [`CD${i + 1}_${j + 1}`, rounded(element, 14)] as const),
    ),
  ];
}
