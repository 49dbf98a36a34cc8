// e2e/loading/tiled-images.test.ts compares every kind of compression with astropy.
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { OpenFile } from '../open-file';
import { writeHeader } from './header';
import { readBinnedImage } from './image';

type Cards = Record<string, string | number>;

/** A 16-bit image of 4 × 2 pixels. Each tile is its length and its place in the heap. */
function tiled(heap: Buffer, tiles: number[][], cards: Cards = {}) {
  const rows = Buffer.alloc(8 * tiles.length);
  tiles.flat().forEach((number, index) => rows.writeUInt32BE(number, 4 * index));
  const table = {
    ...{ XTENSION: 'BINTABLE', BITPIX: 8, NAXIS: 2, NAXIS1: 8, NAXIS2: tiles.length },
    ...{ PCOUNT: heap.length, TFIELDS: 1, TTYPE1: 'COMPRESSED_DATA', TFORM1: '1PB', ZIMAGE: true },
    ...{ ZCMPTYPE: 'NOCOMPRESS', ZBITPIX: 16, ZNAXIS: 2, ZNAXIS1: 4, ZNAXIS2: 2, ...cards },
  };
  const primary = writeHeader(Object.entries({ SIMPLE: true, BITPIX: 8, NAXIS: 0 }));
  return Buffer.concat([primary, writeHeader(Object.entries(table)), rows, heap]);
}

const twice = (tile: Buffer, cards: Cards) =>
  tiled(
    tile,
    [
      [tile.length, 0],
      [tile.length, 0],
    ],
    cards,
  );
const shorts = (...values: number[]) => Buffer.from(Int16Array.from(values).buffer).swap16();
const ROW = shorts(1, 2, 3, 4);
const RICE = { ZCMPTYPE: 'RICE_1', ZNAME1: 'BYTEPIX', ZVAL1: 2 };
const GZIP = { ZCMPTYPE: 'GZIP_1' };

async function pixelsOf(bytes: Buffer, size = 512) {
  const file = await OpenFile.holding(Readable.from([bytes]));
  try {
    return [...(await readBinnedImage(file, size)).pixels];
  } finally {
    await file.close();
  }
}

it('unpacks Rice tiles', async () => {
  // 100 as 16 bits, the code 2 for one low bit, and the differences 0, 1, -2 and 0.
  const bits = ['0000000001100100', '0010', '10', '010', '011', '10', '00'].join('');
  const tile = Buffer.from(parseInt(bits, 2).toString(16).padStart(8, '0'), 'hex');
  expect(await pixelsOf(twice(tile, RICE))).toEqual([100, 101, 99, 99, 100, 101, 99, 99]);
});

it('reads tiles in any order of the heap, also from a gzipped file', async () => {
  const file = tiled(shorts(5, 6, 7, 8, 0, 1, 2, 3, 4), [
    [8, 10],
    [8, 0],
  ]);
  for (const bytes of [file, gzipSync(file)])
    expect(await pixelsOf(bytes)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

it('bins across tiles, leaves blanks out, and applies BSCALE and BZERO', async () => {
  const cards = { BLANK: -1, BSCALE: 2, BZERO: 100 };
  const file = tiled(
    shorts(1, 2, -1, 4, 3, 6, 6, 8),
    [
      [8, 0],
      [8, 8],
    ],
    cards,
  );
  expect(await pixelsOf(file, 2)).toEqual([106, 112]);
});

it('reads tiles that are stored in UNCOMPRESSED_DATA', async () => {
  const cards = { TTYPE1: 'UNCOMPRESSED_DATA', TFORM1: '1PI', ZCMPTYPE: 'RICE_1' };
  const file = tiled(
    shorts(1, 2, 3, 4, 5, 6, 7, -8),
    [
      [4, 0],
      [4, 8],
    ],
    cards,
  );
  expect(await pixelsOf(file)).toEqual([1, 2, 3, 4, 5, 6, 7, -8]);
});

it('stops when it is cancelled, though its tiles need no more reading', async () => {
  const tile = gzipSync(Buffer.alloc(1_000_000));
  const cards = { ...GZIP, ZBITPIX: 8, ZNAXIS1: 1_000_000, ZNAXIS2: 1000 };
  const bytes = tiled(tile, Array(1000).fill([tile.length, 0]), cards);
  const file = await OpenFile.holding(Readable.from([bytes]));
  const cancel = new AbortController();
  file.signal = cancel.signal;
  jest.spyOn(file, 'chunks').mockImplementation(async function* () {
    cancel.abort();
    yield bytes;
  });
  await expect(readBinnedImage(file, 512)).rejects.toMatchObject({ name: 'AbortError' });
  await file.close();
});

it.each<[string, Buffer]>([
  ['compressed with "BZIP2_1"', twice(ROW, { ZCMPTYPE: 'BZIP2_1' })],
  ['no HCOMPRESS_1 data', twice(ROW, { ZCMPTYPE: 'HCOMPRESS_1' })],
  [
    'smoothing',
    twice(ROW, { ZCMPTYPE: 'HCOMPRESS_1', ZNAME1: 'SCALE', ZVAL1: 4, ZNAME2: 'SMOOTH', ZVAL2: 1 }),
  ],
  ['damaged', twice(shorts(0, -7, -100, 9, 0), { ZCMPTYPE: 'PLIO_1' })],
  ['ends early', twice(shorts(0, 0, 9), { ZCMPTYPE: 'PLIO_1' })],
  ['limit of 1073741824 pixels', twice(ROW, { ZNAXIS1: 1e6, ZNAXIS2: 1e6, ZTILE2: 1e6 })],
  ['wider than the limit', twice(ROW, { ZNAXIS1: 2e6 })],
  ['fewer tiles', twice(ROW, { ZNAXIS2: 3 })],
  ['fewer tiles', twice(ROW, { ZTILE1: 0 })],
  [
    'larger than the limit',
    tiled(
      ROW,
      [
        [2 ** 30, 0],
        [8, 0],
      ],
      { PCOUNT: 2 ** 31 },
    ),
  ],
  [
    'Tile 2 of its image has no data',
    tiled(ROW, [
      [8, 0],
      [8, 4],
    ]),
  ],
  ['ends in the middle', twice(ROW, {}).subarray(0, -1)],
  ['wrong number of pixels', twice(shorts(1, 2, 3), {})],
  ['wrong number of pixels', twice(gzipSync(Buffer.alloc(1_000_000)), GZIP)],
  ['damaged', twice(ROW, GZIP)],
  ['ends early', twice(shorts(100, 0x2000), RICE)],
  ['BYTEPIX', twice(ROW, { ...RICE, ZVAL1: 3 })],
  ['no ZSCALE', twice(ROW, { ...RICE, ZBITPIX: -32 })],
  ['ZQUANTIZ', twice(ROW, { ZBITPIX: -32, ZSCALE: 1, ZQUANTIZ: 'OTHER' })],
])('refuses an image and says "%s"', async (cause, bytes) => {
  await expect(pixelsOf(bytes)).rejects.toThrow(cause);
});
