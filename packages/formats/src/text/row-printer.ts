import type { RowBatch } from '../rows/batches';
import { ByteSink } from '../rows/byte-sink';
import { CellCursor } from '../rows/cell-cursor';
import type { CellPrinter } from './cell-printer';

/** The ASCII text around the cells of a row. */
export interface RowLayout {
  readonly start: string;
  readonly between: string;
  readonly end: string;
  readonly null: string;
}

export async function* printRows(
  batches: AsyncIterable<RowBatch>,
  printers: readonly CellPrinter[],
  layout: RowLayout,
): AsyncGenerator<Buffer> {
  const out = new ByteSink();
  for await (const batch of batches) {
    printBatch(batch, printers, layout, out);
    yield out.take();
  }
}

function printBatch(
  { bytes, count }: RowBatch,
  printers: readonly CellPrinter[],
  layout: RowLayout,
  out: ByteSink,
): void {
  const cell = new CellCursor(bytes);
  for (let row = 0; row < count; row++) {
    cell.beginRow();
    let lead = layout.start;
    for (const print of printers) {
      out.ascii(lead);
      if (cell.next()) print(cell, out);
      else out.ascii(layout.null);
      lead = layout.between;
    }
    out.ascii(layout.end);
  }
}
