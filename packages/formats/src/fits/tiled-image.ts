import type { ImageHdu } from './hdu';
import { Pace, PIXELS_PER_TURN } from './pace';
import { offsetIn, overlapOf, pixelCount, pixelsOf, slabsOf, type Section } from './section';
import type { SpanReader } from './span-reader';
import { readCompression, tileValues } from './tile-pixels';
import { TileTable } from './tile-table';

/** A slab holds a whole layer of tiles if that fits, so that no tile is unpacked twice. */
const [MIN_SLAB_BYTES, MAX_SLAB_BYTES] = [2 ** 20, 32 * 2 ** 20];
/** What it costs to begin a tile, in pixels. */
const TILE_OVERHEAD = 1000;

/** The values of a section of a tile-compressed image, from the tiles that overlap it. */
export async function* tiledSection(
  hdu: ImageHdu,
  section: Section,
  readers: { readonly table: SpanReader; readonly tiles: SpanReader },
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer> {
  const compression = readCompression(hdu.stored.header);
  const table = new TileTable(hdu);
  const pixelBytes = Math.abs(hdu.image.bitpix) / 8;
  const layerBytes = pixelBytes * layerPixels(section, table.tileShape);
  const slabBytes = Math.min(MAX_SLAB_BYTES, Math.max(MIN_SLAB_BYTES, layerBytes));

  const pace = new Pace(signal);
  for (const slab of slabsOf(section, slabBytes / pixelBytes, table.tileShape)) {
    const target = Buffer.alloc(pixelBytes * pixelCount(slab));
    for await (const batch of readers.tiles.read(table.tilesIn(slab, readers.table)))
      for (const [tile, bytes] of batch) {
        const values = await tileValues(hdu, compression, tile, bytes, pace);
        const wanted = overlapOf(tile.section, slab);
        const width = wanted[0]?.length ?? 0;
        let passed = 0;
        if (pace.isDueAfter(TILE_OVERHEAD)) await pace.pause();
        for (const first of pixelsOf(wanted, 1)) {
          const offset = offsetIn(tile.section, first);
          while (passed < offset) {
            const count = Math.min(PIXELS_PER_TURN, offset - passed);
            values.skip(count);
            passed += count;
            if (pace.isDueAfter(count)) await pace.pause();
          }
          values.copy(width, target, pixelBytes * offsetIn(slab, first));
          passed += width;
          if (pace.isDueAfter(width)) await pace.pause();
        }
      }
    yield target;
  }
}

/** How many of a section's pixels follow each other before a tile is done with. */
function layerPixels(section: Section, tileShape: readonly number[]): number {
  const axis = section.findLastIndex(({ length }, axis) => length > 1 && tileShape[axis] !== 1);
  return axis < 0 ? 1 : pixelCount(section.slice(0, axis)) * (tileShape[axis] ?? 1);
}
