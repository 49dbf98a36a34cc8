import { promisify } from 'node:util';
import { unzip, unzipSync } from 'node:zlib';
import { excerpt, FormatError } from '../input/incoming-table';
import { viewOf } from '../rows/batches';
import { hcompressPixels } from './hcompress';
import type { ImageHdu } from './hdu';
import type { Header } from './header';
import type { Pace } from './pace';
import { numberIn, PIXEL_WRITERS, PIXELS, type NextPixel } from './pixels';
import { plioPixels } from './plio';
import { ricePixels } from './rice';
import { pixelCount } from './section';
import { dequantized, isQuantized } from './tile-quantization';
import { MAX_TILE_BYTES, tooLargeTile, type Tile } from './tile-table';

const COMPRESSIONS = ['RICE_1', 'GZIP_1', 'GZIP_2', 'HCOMPRESS_1', 'PLIO_1', 'NOCOMPRESS'] as const;
type Compression = (typeof COMPRESSIONS)[number];

const MAX_PIXEL_BYTES = 8;
/** Up to this size, unpacking takes less time than handing the work to another thread. */
const SMALL_TILE_BYTES = 256 * 1024;

/** A tile's values in their order, as an uncompressed image would store them. */
export interface TileValues {
  skip(count: number): void;
  /** Writes the next values at an offset in bytes. */
  copy(count: number, target: Buffer, offset: number): void;
}

export function readCompression(header: Header): Compression {
  const name = header.cards.get('ZCMPTYPE')?.value.replace('RICE_ONE', 'RICE_1') ?? '';
  const known = COMPRESSIONS.find((compression) => compression === name);
  if (known) return known;
  throw new FormatError(
    `Its tiles are compressed with ${excerpt(name)}, and only ${COMPRESSIONS.join(', ')} can be read.`,
  );
}

export async function tileValues(
  hdu: ImageHdu,
  usual: Compression,
  tile: Tile,
  bytes: Buffer,
  pace: Pace,
): Promise<TileValues> {
  const { header } = hdu.stored;
  const count = pixelCount(tile.section);
  const holdsFloats = numberIn(header, 'ZBITPIX') < 0 && !isQuantized(header, tile);
  const compression = (
    {
      COMPRESSED_DATA: usual,
      GZIP_COMPRESSED_DATA: 'GZIP_1',
      UNCOMPRESSED_DATA: 'NOCOMPRESS',
    } as const
  )[tile.column];

  if (compression === 'RICE_1' || compression === 'PLIO_1' || compression === 'HCOMPRESS_1') {
    if (holdsFloats)
      throw new FormatError(`Its image has floats in ${compression} tiles, but no ZSCALE.`);
    const integers =
      compression === 'HCOMPRESS_1'
        ? await transformedIntegers(header, bytes, count, pace)
        : codedIntegers(header, compression, bytes);
    return converted(hdu, tile, integers);
  }

  const plain = compression === 'NOCOMPRESS' ? bytes : await unpack(bytes, count);
  // Writers may store short integers in four bytes, so the size tells more than ZBITPIX does.
  const size = plain.length / count;
  const bitpix = (holdsFloats ? -8 : 8) * size;
  const read = PIXELS[bitpix];
  if (!read) throw wrongSize();
  const stored = storedValues(plain, size, compression === 'GZIP_2');
  const keepsBlanks =
    holdsFloats || Number.isNaN(tile.blank) || tile.blank === numberIn(hdu, 'BLANK');
  // Copying keeps what a JavaScript number would lose, such as the last digits of 64-bit integers.
  if (bitpix === hdu.image.bitpix && keepsBlanks) return stored;
  const value = Buffer.alloc(size);
  const view = viewOf(value);
  return converted(hdu, tile, () => {
    stored.copy(1, value, 0);
    return read(view, 0);
  });
}

function codedIntegers(header: Header, compression: 'RICE_1' | 'PLIO_1', bytes: Buffer): NextPixel {
  if (compression === 'RICE_1')
    return ricePixels(
      bytes,
      parameter(header, 'BYTEPIX') ?? 4,
      parameter(header, 'BLOCKSIZE') ?? 32,
    );
  const next = plioPixels(bytes);
  // PLIO has no negative numbers, so CFITSIO stores unsigned 16-bit pixels with BZERO added.
  return numberIn(header, 'BZERO') === 32768 ? () => next() - 32768 : next;
}

async function transformedIntegers(
  header: Header,
  bytes: Buffer,
  count: number,
  pace: Pace,
): Promise<NextPixel> {
  if (count * MAX_PIXEL_BYTES > MAX_TILE_BYTES) throw tooLargeTile();
  if (parameter(header, 'SMOOTH') && parameter(header, 'SCALE'))
    throw new FormatError('Its HCOMPRESS_1 tiles ask for smoothing, which is not supported.');
  const values = await hcompressPixels(bytes, count, pace);
  // This compression may be lossy, so a value can come back a little outside its type's range.
  const bitpix = numberIn(header, 'ZBITPIX');
  const half = 2 ** (bitpix === 16 ? 15 : 31);
  const [least, most] = bitpix === 8 ? [0, 255] : [-half, half - 1];
  let index = 0;
  return () => Math.min(most, Math.max(least, values[index++] ?? 0));
}

/** Gives the numbers of a tile the image's type, and its mark for a blank. */
function converted(hdu: ImageHdu, tile: Tile, stored: NextPixel): TileValues {
  const { header } = hdu.stored;
  const { bitpix } = hdu.image;
  const write = PIXEL_WRITERS[bitpix] ?? (() => undefined);
  const blankInTile = Number.isNaN(tile.blank) ? numberIn(header, 'BLANK') : tile.blank;
  const blank = bitpix > 0 ? numberIn(hdu, 'BLANK') : NaN;
  const known: NextPixel = () => {
    const value = stored();
    return value === blankInTile ? blank : value;
  };
  const next = isQuantized(header, tile) ? dequantized(header, tile, known) : known;
  return {
    skip: (count) => {
      for (let index = 0; index < count; index++) next();
    },
    copy: (count, target, offset) => {
      const view = viewOf(target.subarray(offset));
      for (let index = 0; index < count; index++) write(view, index, next());
    },
  };
}

/** GZIP_2 shuffles the bytes: the first of every pixel, then the second of every pixel, and so on. */
function storedValues(bytes: Buffer, size: number, isShuffled: boolean): TileValues {
  const [pixelStep, byteStep] = isShuffled ? [1, bytes.length / size] : [size, 1];
  let index = 0;
  return {
    skip: (count) => {
      index += count;
    },
    copy: (count, target, offset) => {
      for (const end = index + count; index < end; index++)
        for (let byte = 0; byte < size; byte++)
          target[offset++] = bytes[index * pixelStep + byte * byteStep] ?? 0;
    },
  };
}

/** ZNAMEn names a parameter of the compression, and ZVALn gives it. */
function parameter(header: Header, name: string): number | undefined {
  for (let n = 1; header.cards.has(`ZNAME${n}`); n++)
    if (header.cards.get(`ZNAME${n}`)?.value.toUpperCase() === name)
      return numberIn(header, `ZVAL${n}`);
  return undefined;
}

async function unpack(bytes: Buffer, count: number): Promise<Buffer> {
  const options = { maxOutputLength: Math.min(MAX_TILE_BYTES, count * MAX_PIXEL_BYTES) };
  try {
    return options.maxOutputLength <= SMALL_TILE_BYTES
      ? unzipSync(bytes, options)
      : await promisify(unzip)(bytes, options);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE')
      throw options.maxOutputLength === MAX_TILE_BYTES ? tooLargeTile() : wrongSize();
    throw code?.startsWith('Z_')
      ? new FormatError(`A tile of its image is damaged: ${message}.`)
      : error;
  }
}

function wrongSize(): FormatError {
  return new FormatError('A tile of its image is damaged: it has the wrong number of pixels.');
}
