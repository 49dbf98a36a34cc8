import type { RowBatch } from '@almagest/formats';
import type { Extract } from './extract';

/** Rows are put in order this many bytes at a time. The stored rows are read once for each such part. */
const WINDOW_BYTES = 32 * 1024 * 1024;

/** Writers work on a whole batch at once, so a window is handed on in smaller pieces. */
const BATCH_BYTES = 256 * 1024;

/** A packed row is its count of cells, and then each cell's length and bytes. */
const [COUNT_BYTES, LENGTH_BYTES] = [2, 4];

type ReadRows = () => AsyncIterable<RowBatch>;

/** An extract's rows, still packed, so that every value stays exact. `read` gives all stored rows. */
export function cutRows(
  read: ReadRows,
  { rows, columns }: Extract,
  windowBytes = WINDOW_BYTES,
): AsyncIterable<RowBatch> {
  return rows ? inOrder(read, rows, columns, windowBytes) : asStored(read, columns);
}

async function* asStored(read: ReadRows, columns: Extract['columns']): AsyncGenerator<RowBatch> {
  for await (const batch of read()) {
    // A row only gets shorter, since no column is named twice.
    const bytes = Buffer.allocUnsafe(batch.bytes.length);
    let end = 0;
    for (const row = new RowCursor(batch); row.next();) end = row.copy(columns, bytes, end);
    yield { bytes: bytes.subarray(0, end), count: batch.count };
  }
}

async function* inOrder(
  read: ReadRows,
  rows: readonly number[],
  columns: Extract['columns'],
  windowBytes: number,
): AsyncGenerator<RowBatch> {
  const sizes = new Array<number>(rows.length).fill(0);
  await visit(read, rows, (row, place) => (sizes[place] = row.size(columns)));
  for (const window of groups(sizes, windowBytes)) {
    const bytes = Buffer.allocUnsafe(window.bytes);
    const ownSizes = sizes.slice(window.first, window.first + window.count);
    let end = 0;
    const starts = ownSizes.map((size) => (end += size) - size);
    await visit(read, rows.slice(window.first, window.first + window.count), (row, place) =>
      row.copy(columns, bytes, starts[place] ?? 0),
    );
    for (const { first, count, bytes: length } of groups(ownSizes, BATCH_BYTES)) {
      const start = starts[first] ?? 0;
      yield { bytes: bytes.subarray(start, start + length), count };
    }
  }
}

/** Calls `use` for each wanted row, with its place among them. It reads no further than the last. */
async function visit(
  read: ReadRows,
  wanted: readonly number[],
  use: (row: RowCursor, place: number) => void,
): Promise<void> {
  const places = new Map(wanted.map((number, place) => [number, place]));
  let number = 0;
  for await (const batch of read()) {
    for (const row = new RowCursor(batch); row.next(); number++) {
      const place = places.get(number);
      if (place === undefined) continue;
      use(row, place);
      places.delete(number);
      if (places.size === 0) return;
    }
  }
  throw new Error('The stored result has fewer rows than its job says');
}

/** Neighbouring rows that have at most `limit` bytes together. A larger row is a group by itself. */
function* groups(
  sizes: readonly number[],
  limit: number,
): Generator<{ first: number; count: number; bytes: number }> {
  let group = { first: 0, count: 0, bytes: 0 };
  for (const [index, size] of sizes.entries()) {
    if (group.count > 0 && group.bytes + size > limit) {
      yield group;
      group = { first: index, count: 0, bytes: 0 };
    }
    group.count++;
    group.bytes += size;
  }
  yield group;
}

/** Steps through a batch's rows. */
class RowCursor {
  private readonly bytes: Buffer;
  /** Where each cell of the current row begins, and then where the row ends. */
  private readonly edges: number[] = [];
  private start = 0;
  private end = 0;

  constructor({ bytes }: RowBatch) {
    this.bytes = bytes;
  }

  next(): boolean {
    const { bytes, edges } = this;
    if (this.end >= bytes.length) return false;
    this.start = this.end;
    this.end += COUNT_BYTES;
    const cells = bytes.readInt16BE(this.start);
    for (let cell = 0; cell < cells; cell++) {
      edges[cell] = this.end;
      this.end += LENGTH_BYTES + Math.max(0, bytes.readInt32BE(this.end));
    }
    edges[cells] = this.end;
    return true;
  }

  size(columns: Extract['columns']): number {
    if (!columns) return this.end - this.start;
    const { edges } = this;
    return columns.reduce((sum, at) => sum + (edges[at + 1] ?? 0) - (edges[at] ?? 0), COUNT_BYTES);
  }

  /** Gives the offset in `target` at which the copy ends. */
  copy(columns: Extract['columns'], target: Buffer, offset: number): number {
    const { bytes, edges } = this;
    if (!columns) return offset + bytes.copy(target, offset, this.start, this.end);
    let end = target.writeInt16BE(columns.length, offset);
    for (const at of columns) end += bytes.copy(target, end, edges[at], edges[at + 1]);
    return end;
  }
}
