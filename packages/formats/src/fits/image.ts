import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { viewOf } from '../rows/batches';
import { FitsStream } from './fits-stream';
import { countIn, type Header } from './header';

const MAX_WIDTH = 1_000_000;

/** Rows from the bottom up, as FITS has them. A pixel without a value is NaN. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly pixels: Float64Array;
}

/** By BITPIX. */
const PIXELS: Readonly<Record<string, (row: DataView, x: number) => number>> = {
  '8': (row, x) => row.getUint8(x),
  '16': (row, x) => row.getInt16(2 * x),
  '32': (row, x) => row.getInt32(4 * x),
  '64': (row, x) => Number(row.getBigInt64(8 * x)),
  '-32': (row, x) => row.getFloat32(4 * x),
  '-64': (row, x) => row.getFloat64(8 * x),
};

/** A file's first image, or the first plane of a cube, binned to at most `size` pixels a side. */
export async function readBinnedImage(file: OpenFile, size: number): Promise<Image> {
  const stream = await FitsStream.open(file);
  try {
    for (;;) {
      const header = await stream.header();
      if (isImage(header)) return await bin(stream, header, size);
      if (header.cards.get('ZIMAGE')?.value === 'T')
        throw new FormatError('Its image is compressed in tiles, which previews cannot read.');
      if (!(await stream.toNextHeader(header))) throw new FormatError('It holds no image.');
    }
  } finally {
    await stream.close();
  }
}

function isImage(header: Header): boolean {
  return (
    (header.cards.get('XTENSION')?.value ?? 'IMAGE') === 'IMAGE' &&
    countIn(header, 'NAXIS') >= 2 &&
    countIn(header, 'NAXIS1') * countIn(header, 'NAXIS2') > 0
  );
}

async function bin(stream: FitsStream, header: Header, size: number): Promise<Image> {
  const number = (keyword: string): number =>
    Number(header.cards.get(keyword)?.value.replace(/d/i, 'e'));
  const [columns, rows] = [countIn(header, 'NAXIS1'), countIn(header, 'NAXIS2')];
  const read = PIXELS[number('BITPIX')];
  if (!read || columns > MAX_WIDTH)
    throw new FormatError('Its image has an impossible BITPIX or width.');
  const [blank, scale, zero] = [number('BLANK'), number('BSCALE') || 1, number('BZERO') || 0];
  const rowBytes = (columns * Math.abs(number('BITPIX'))) / 8;

  const factor = Math.ceil(Math.max(columns, rows) / size);
  const [width, height] = [Math.ceil(columns / factor), Math.ceil(rows / factor)];
  const [sums, counts] = [new Float64Array(width * height), new Uint32Array(width * height)];
  for (let y = 0; y < rows; y++) {
    const row = viewOf(await stream.take(rowBytes));
    if (row.byteLength < rowBytes) throw new FormatError('It ends in the middle of its image.');
    const first = width * Math.floor(y / factor);
    for (let x = 0; x < columns; x++) {
      const value = read(row, x);
      if (!Number.isFinite(value) || value === blank) continue;
      const cell = first + Math.floor(x / factor);
      sums[cell] = (sums[cell] ?? 0) + value;
      counts[cell] = (counts[cell] ?? 0) + 1;
    }
  }
  return {
    width,
    height,
    pixels: sums.map((sum, cell) => zero + (scale * sum) / (counts[cell] ?? 0)),
  };
}
