// A tile-compressed image is a binary table with a row for each tile: section 10 of FITS 4.0.
import { FormatError } from '../input/incoming-table';
import { describeColumns, type FitsColumn } from './columns';
import type { ImageHdu } from './hdu';
import { countIn, type Header } from './header';
import { numberIn } from './pixels';
import {
  offsetIn,
  overlapOf,
  pixelCount,
  pixelsOf,
  wholeOf,
  type Section,
  type Span,
} from './section';
import type { SpanReader } from './span-reader';

/** Packed or unpacked. One tile is unpacked at a time. */
export const MAX_TILE_BYTES = 64 * 2 ** 20;
const MAX_TILE_WIDTH = 1_000_000;
const MAX_ROW_BYTES = 1024;

/** A tile that could not be packed in the usual way is in one of the later columns. */
const DATA_COLUMNS = ['COMPRESSED_DATA', 'GZIP_COMPRESSED_DATA', 'UNCOMPRESSED_DATA'] as const;

/** Its span is the place of its bytes in the file. */
export interface Tile extends Span {
  /** Its row in the table, from 0. */
  readonly index: number;
  /** The pixels that it holds. */
  readonly section: Section;
  readonly column: (typeof DATA_COLUMNS)[number];
  /** ZSCALE, ZZERO and ZBLANK, or NaN. */
  readonly scale: number;
  readonly zero: number;
  readonly blank: number;
}

/** A tile's row. Its span is the place of that row in the file. */
type TileRow = Span & Pick<Tile, 'index' | 'section'>;

export class TileTable {
  /** Tiles at the image's far edges may be smaller. */
  readonly tileShape: readonly number[];
  /** The tiles form an array of their own. */
  private readonly grid: Section;
  private readonly header: Header;
  private readonly rowBytes: number;
  private readonly tableBytes: number;
  private readonly heapStart: number;
  private readonly columns: ReadonlyMap<string, FitsColumn>;

  constructor(private readonly hdu: ImageHdu) {
    const header = (this.header = hdu.stored.header);
    const { axes } = hdu.image;
    this.tileShape = axes.map((length, axis) =>
      Math.min(length, countIn(header, `ZTILE${axis + 1}`, axis === 0 ? length : 1)),
    );
    this.grid = wholeOf(axes.map((length, axis) => Math.ceil(length / this.along(axis))));
    if (pixelCount(this.grid) > countIn(header, 'NAXIS2'))
      throw new FormatError('Its table has fewer tiles than ZNAXIS and ZTILE ask for.');
    if (this.along(0) > MAX_TILE_WIDTH)
      throw new FormatError(`Its tiles are wider than the limit of ${MAX_TILE_WIDTH} pixels.`);
    this.rowBytes = countIn(header, 'NAXIS1');
    if (this.rowBytes > MAX_ROW_BYTES)
      throw new FormatError(`Its table of tiles has rows of more than ${MAX_ROW_BYTES} bytes.`);
    this.tableBytes = this.rowBytes * countIn(header, 'NAXIS2');
    this.heapStart = countIn(header, 'THEAP', this.tableBytes);
    this.columns = new Map(
      describeColumns(header).map((column) => [column.field.name.toUpperCase(), column]),
    );
  }

  /** The tiles that overlap a section. Only their rows of the table are read. */
  async *tilesIn(section: Section, reader: SpanReader): AsyncGenerator<Tile> {
    for await (const batch of reader.read(this.rowsFor(section)))
      for (const [row, bytes] of batch) yield this.readRow(row, bytes);
  }

  private *rowsFor(section: Section): Generator<TileRow> {
    const { rowBytes, hdu } = this;
    const places = section.map(({ start, length }, axis) => {
      const first = Math.floor(start / this.along(axis));
      return { start: first, length: Math.ceil((start + length) / this.along(axis)) - first };
    });
    const image = wholeOf(hdu.image.axes);
    for (const place of pixelsOf(places)) {
      const index = offsetIn(this.grid, place);
      const full = place.map((step, axis) => ({
        start: step * this.along(axis),
        length: this.along(axis),
      }));
      const start = hdu.stored.dataStart + index * rowBytes;
      yield { start, length: rowBytes, index, section: overlapOf(full, image) };
    }
  }

  private readRow({ index, section }: TileRow, row: Buffer): Tile {
    const { dataStart, dataSize } = this.hdu.stored;
    const data = DATA_COLUMNS.map((column) => ({
      column,
      ...arrayIn(row, this.columns.get(column)),
    })).find(({ length }) => length > 0);
    const offset = this.heapStart + (data?.offset ?? NaN);
    if (!data || offset < this.tableBytes || offset + data.length > dataSize)
      throw new FormatError(
        `Tile ${index + 1} of its image has no data, or data outside the table.`,
      );
    if (data.length > MAX_TILE_BYTES) throw tooLargeTile();
    return {
      start: dataStart + offset,
      length: data.length,
      index,
      section,
      column: data.column,
      scale: this.valueIn(row, 'ZSCALE'),
      zero: this.valueIn(row, 'ZZERO'),
      blank: this.valueIn(row, 'ZBLANK'),
    };
  }

  /** Such a value is a column, or a keyword if all tiles share it. */
  private valueIn(row: Buffer, name: string): number {
    const column = this.columns.get(name);
    return column?.count === 1 && !column.pointerSize
      ? Number(column.read(row, column.offset, 1) ?? NaN)
      : numberIn(this.header, name);
  }

  private along(axis: number): number {
    return this.tileShape[axis] ?? 1;
  }
}

export function tooLargeTile(): FormatError {
  return new FormatError(
    `A tile of its image is larger than the limit of ${MAX_TILE_BYTES} bytes.`,
  );
}

/** In bytes. The offset counts from the start of the heap, which follows the rows. */
function arrayIn(row: Buffer, column: FitsColumn | undefined): { offset: number; length: number } {
  if (!column?.pointerSize) return { offset: 0, length: 0 };
  const read = (at: number): number =>
    column.pointerSize === 4 ? row.readUInt32BE(at) : Number(row.readBigUInt64BE(at));
  return {
    length: column.byteLength(read(column.offset)),
    offset: read(column.offset + column.pointerSize),
  };
}
