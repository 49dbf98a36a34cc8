import { crc32, deflateSync } from 'node:zlib';
import type { OpenFile } from '../open-file';
import type { BinnedImage } from './binning';
import { readBinnedImage } from './image';

const SIZE = 512;
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** A grey PNG of a FITS file's first image, with its first row at the bottom. */
export async function fitsPreview(file: OpenFile): Promise<Buffer> {
  const { width, height, pixels } = await readBinnedImage(file, SIZE);
  const toGrey = stretchFor(pixels);
  // Each line begins with a byte that names its filter: 0, none.
  const lines = Buffer.alloc((width + 1) * height);
  pixels.forEach((value, cell) => {
    const line = height - 1 - Math.floor(cell / width);
    lines[line * (width + 1) + 1 + (cell % width)] = toGrey(value);
  });
  const header = Buffer.concat([uint32(width), uint32(height), Buffer.from([8, 0, 0, 0, 0])]);
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(lines)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** An inverse hyperbolic sine: linear around the sky's noise, and logarithmic for bright sources. */
function stretchFor(pixels: BinnedImage['pixels']): (value: number) => number {
  const sorted = pixels.filter(Number.isFinite).sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const black = at(0.005);
  const white = at(0.9995) > black ? at(0.9995) : at(1);
  const softening = 2 * (at(0.5) - black) || (white - black) / 10;
  const top = Math.asinh((white - black) / softening);
  return (value) =>
    Math.round(255 * Math.min(1, Math.max(0, Math.asinh((value - black) / softening) / top))) || 0;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
