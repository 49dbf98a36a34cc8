import { viewOf } from './batches';

/** Steps through packed cells. The current one is `bytes[start]` up to `bytes[end]`. */
export class CellCursor {
  readonly view: DataView;
  start = 0;
  end: number;

  constructor(
    readonly bytes: Buffer,
    offset = 0,
  ) {
    this.view = viewOf(bytes);
    this.end = offset;
  }

  beginRow(): void {
    this.end += 2;
  }

  /** Moves to the next cell; false if that is null. */
  next(): boolean {
    const length = this.view.getInt32(this.end);
    this.start = this.end + 4;
    this.end = length < 0 ? this.start : this.start + length;
    return length >= 0;
  }

  text(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }

  /** The items of the current cell, which holds an array. */
  items(): { count: number; cursor: CellCursor } {
    // Its header: dimensions, a flag, the items' type; then each dimension's length and lower bound.
    const dimensions = this.view.getInt32(this.start);
    let count = Math.min(dimensions, 1);
    for (let i = 0; i < dimensions; i++) count *= this.view.getInt32(this.start + 12 + 8 * i);
    return { count, cursor: new CellCursor(this.bytes, this.start + 12 + 8 * dimensions) };
  }
}
