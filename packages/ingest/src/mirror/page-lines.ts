import type { IncomingField, IncomingTable } from '@almagest/formats';
import { matchColumns, reordered } from '../columns/column-order';
import { widen } from '../columns/widening';
import { toJsonLines } from '../sources/json-lines';

/**
 * Gives `write` a page's rows as lines of JSON, with their cells in the order of the `earlier` pages' fields.
 * Returns fields that suit all pages so far.
 */
export async function writePage(
  page: IncomingTable,
  earlier: readonly IncomingField[],
  write: (lines: AsyncIterable<Buffer>) => Promise<void>,
): Promise<IncomingField[]> {
  const wanted = earlier.length > 0 ? earlier : page.fields;
  const order = matchColumns(wanted, page.fields, 'A page', 'the first page');
  const hasValues = order.map(() => false);
  async function* lines(): AsyncGenerator<Buffer> {
    for await (const rows of reordered(page, order)()) {
      for (const index of order.keys())
        hasValues[index] ||= rows.some((row) => row[index] !== null);
      yield toJsonLines(rows);
    }
  }
  await write(lines());
  return order
    .flatMap((index) => page.fields[index] ?? [])
    .map((field, index) => ({ ...field, blank: !hasValues[index] }))
    .map((field, index) => widen(earlier[index] ?? field, field));
}
