import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFitsHeader } from '@almagest/formats';
import { send } from './requests';
import { succeeded, type Rig } from './rig';
import { alternately, printRatio } from './timing';

/** In pixels of 1″ and 4 bytes. The large image has 2.1 GB. */
const SIDES = { large: 23_040, small: 480 };
const RADIUS = 50;

function writeImage(path: string, side: number) {
  const cards = {
    ...{ SIMPLE: true, BITPIX: 32, NAXIS: 2, NAXIS1: side, NAXIS2: side },
    ...{ CTYPE1: 'RA---TAN', CTYPE2: 'DEC--TAN', CRVAL1: 150, CRVAL2: 0 },
    ...{ CRPIX1: side / 2, CRPIX2: side / 2, CDELT1: -1 / 3600, CDELT2: 1 / 3600 },
  };
  writeFileSync(path, writeFitsHeader(Object.entries(cards)));
  const rows = randomBytes(4 * side * 240);
  for (let written = 0; written < side; written += 240) appendFileSync(path, rows);
}

export async function cutouts(rig: Rig) {
  const folder = rig.file('images');
  mkdirSync(folder, { recursive: true });
  try {
    for (const [name, side] of Object.entries(SIDES))
      writeImage(join(folder, `${name}.fits`), side);
    const [list, descriptor] = [join(folder, 'images.csv'), join(folder, 'images.yaml')];
    writeFileSync(list, 'filehand,side\nlarge.fits,23040\nsmall.fits,480\n');
    writeFileSync(descriptor, 'files: {column: filehand, root: .}\n');
    await succeeded(
      rig.almagest(['ingest', list, '--table', 'images', '--descriptor', descriptor, '--replace']),
    );
    const { origin } = new URL((await rig.api()).url);

    const cutoutOf =
      ([name, side]: [string, number]) =>
      async (round: number) => {
        // Each round cuts elsewhere, all over the image.
        const offset = (step: number) =>
          ((((round * step) % 1) - 0.5) * (side - 4 * RADIUS)) / 3600;
        const CIRCLE = `${150 + offset(0.618)} ${offset(0.414)} ${RADIUS / 3600}`;
        const { text } = await send(`${origin}/soda`, { ID: `${name}.fits`, CIRCLE });
        if (text.length < 16 * RADIUS ** 2) throw new Error('The cutout is not whole');
      };
    printRatio(
      '101 × 101 pixels of a 2.1 GB image',
      await alternately(Object.entries(SIDES).map(cutoutOf), 400),
      1.5,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
