// e2e/cutouts compares the values with astropy's. These tests count what is read.
import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { OpenFile } from '../open-file';
import { FitsFile } from './fits-file';
import type { Hdu, ImageHdu } from './hdu';
import { paddedSize, writeHeader } from './header';
import { offsetIn, pixelsOf, slabsOf, wholeOf, type Section } from './section';

const [WIDTH, HEIGHT] = [12_000, 1200];
const PIXELS = randomBytes(WIDTH * HEIGHT);
const plain = Buffer.concat([
  writeHeader(Object.entries({ SIMPLE: true, BITPIX: 8, NAXIS: 2, NAXIS1: WIDTH, NAXIS2: HEIGHT })),
  PIXELS,
]);

/** The same pixels in tiles of 1000 × 1. */
function tiled() {
  const count = PIXELS.length / 1000;
  const rows = Buffer.alloc(8 * count);
  for (let tile = 0; tile < count; tile++) {
    rows.writeUInt32BE(1000, 8 * tile);
    rows.writeUInt32BE(1000 * tile, 8 * tile + 4);
  }
  const table = {
    ...{ XTENSION: 'BINTABLE', BITPIX: 8, NAXIS: 2, NAXIS1: 8, NAXIS2: count },
    ...{ PCOUNT: PIXELS.length, TFIELDS: 1, TTYPE1: 'COMPRESSED_DATA', TFORM1: '1PB' },
    ...{ ZIMAGE: true, ZCMPTYPE: 'NOCOMPRESS', ZBITPIX: 8, ZTILE1: 1000 },
    ...{ ZNAXIS: 2, ZNAXIS1: WIDTH, ZNAXIS2: HEIGHT },
  };
  const primary = writeHeader(Object.entries({ SIMPLE: true, BITPIX: 8, NAXIS: 0 }));
  const bytes = Buffer.concat([primary, writeHeader(Object.entries(table)), rows, PIXELS]);
  return Buffer.concat([bytes], paddedSize(bytes.length));
}

/** Reads all headers, and a box of 20 × 10 pixels. */
async function readBox(bytes: Buffer, bottom: number) {
  const file = await OpenFile.holding(Readable.from([bytes]));
  const read = jest.spyOn(file, 'read');
  const [fits, hdus, chunks] = [await FitsFile.of(file), [] as Hdu[], [] as Buffer[]];
  for await (const hdu of fits.hdus()) hdus.push(hdu);
  const box = [
    { start: 2990, length: 20 },
    { start: bottom, length: 10 },
  ];
  for await (const chunk of fits.section(hdus.at(-1) as ImageHdu, box)) chunks.push(chunk);
  await file.close();
  const rows = Array.from({ length: 10 }, (_, y) => PIXELS.subarray(WIDTH * (bottom + y) + 2990));
  expect(Buffer.concat(chunks)).toEqual(Buffer.concat(rows.map((row) => row.subarray(0, 20))));
  return read.mock.calls.reduce((sum, [, length]) => sum + length, 0) / bytes.length;
}

it('reads only the headers and the rows or tiles that a section needs', async () => {
  expect(await readBox(plain, 900)).toBeLessThan(0.02);
  expect(await readBox(tiled(), 900)).toBeLessThan(0.02);
});

it('unpacks a gzipped file only as far as the section', async () => {
  // The share includes what the streams read ahead.
  expect(await readBox(gzipSync(plain, { level: 0 }), 0)).toBeLessThan(0.5);
});

it('unpacks a gzipped file of tiles only once', async () => {
  expect(await readBox(gzipSync(tiled(), { level: 0 }), 1190)).toBeLessThan(1.5);
});

it('parts a section into slabs that keep the order of its pixels', () => {
  const span = fc.record({ start: fc.nat(5), length: fc.integer({ min: 1, max: 5 }) });
  const sections = fc.array(span, { minLength: 1, maxLength: 4 });
  const tiles = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 4, maxLength: 4 });
  const offsets = (section: Section) =>
    [...pixelsOf(section)].map((pixel) => offsetIn(wholeOf(section.map(() => 10)), pixel));
  fc.assert(
    fc.property(sections, fc.integer({ min: 1, max: 60 }), tiles, (section, most, tile) => {
      const slabs = [...slabsOf(section, most, tile)].map(offsets);
      expect(slabs.flat()).toEqual(offsets(section).sort((a, b) => a - b));
      expect(Math.max(...slabs.map(({ length }) => length))).toBeLessThanOrEqual(most);
    }),
    { seed: 1, numRuns: 100 },
  );
});
