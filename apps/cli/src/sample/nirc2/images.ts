import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { writeFitsHeader } from '@almagest/formats';
import { filehand, koaid } from './archive-columns';
import type { Frame } from './frames';
import { Random } from './random';

/** 120² pixels of two bytes fill ten FITS blocks exactly. */
const SIZE = 120;
const LEVELS = { object: 900, flatlamp: 9000, flatlampoff: 300, dark: 40 };

/** Writes a small synthetic image where the frame's row says it is. */
export async function writeImage(frame: Frame, root: string): Promise<void> {
  const path = join(root, filehand(frame));
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, Buffer.concat([headerOf(frame), pixelsOf(frame)]));
}

function headerOf(frame: Frame): Buffer {
  const { pointing, time } = frame;
  return writeFitsHeader([
    ['SIMPLE', true],
    ['BITPIX', 16],
    ['NAXIS', 2],
    ['NAXIS1', SIZE],
    ['NAXIS2', SIZE],
    ['ORIGIN', "Almagest's sample: a synthetic frame, smaller than its row says"],
    ['KOAID', koaid(frame)],
    ['DATE-OBS', new Date(time).toISOString().slice(0, 22)],
    ['PROGID', frame.night.program.id],
    ['TARGNAME', frame.name],
    ['IMAGETYP', frame.kind],
    ['RA', pointing && Number(pointing.ra.toFixed(5))],
    ['DEC', pointing && Number(pointing.dec.toFixed(5))],
    ['FILTER', frame.filter.name],
    ['CAMNAME', frame.camera.name],
    ['ITIME', frame.integration],
    ['COADDS', frame.coadds],
  ]);
}

function pixelsOf({ kind, target, dither, time }: Frame): Buffer {
  // A target has the same stars in each of its frames, shifted by the dither.
  const sky = new Random(1 + Math.round(1e6 * (target?.ra ?? 0)));
  const stars = Array.from({ length: target ? 9 : 0 }, (_, rank) => ({
    x: SIZE / 2 + 4 * dither[0] + (rank && sky.between(-55, 55)),
    y: SIZE / 2 - 4 * dither[1] + (rank && sky.between(-55, 55)),
    peak: 20_000 / (1 + rank) ** 2,
  }));
  const noise = new Random(1 + (time % 2 ** 31));
  const pixels = Buffer.alloc(2 * SIZE * SIZE);
  for (let cell = 0; cell < SIZE * SIZE; cell++) {
    const [x, y] = [cell % SIZE, Math.floor(cell / SIZE)];
    const vignetting = 1 - (0.08 * ((x - SIZE / 2) ** 2 + (y - SIZE / 2) ** 2)) / SIZE ** 2;
    let light = LEVELS[kind] * vignetting;
    for (const star of stars)
      light += star.peak / (1 + ((x - star.x) ** 2 + (y - star.y) ** 2) / 4) ** 2;
    pixels.writeInt16BE(
      Math.round(light + 2.4 * Math.sqrt(light) * (noise.next() - noise.next())),
      2 * cell,
    );
  }
  return pixels;
}
