import { invalid, quoted } from '@almagest/archive';
import type { Field, IncomingTable, Row } from '@almagest/formats';

/** The rows with their cells rearranged. `order` has each new cell's old index, or -1 for a null. */
export function reordered(
  { rows }: Pick<IncomingTable, 'rows'>,
  order: readonly number[],
): IncomingTable['rows'] {
  if (order.every((from, to) => from === to)) return rows;
  return async function* (): AsyncGenerator<Row[]> {
    for await (const batch of rows())
      yield batch.map((row) => order.map((from) => row[from] ?? null));
  };
}

/** Where each of the wanted columns is among those found. The two must have the same names. */
export function matchColumns(
  wanted: readonly Field[],
  found: readonly Field[],
  subject: string,
  other: string,
): number[] {
  const absent = (from: readonly Field[], among: readonly Field[]): Field | undefined =>
    from.find(({ name }) => !among.some((field) => field.name === name));
  const [missing, extra] = [absent(wanted, found), absent(found, wanted)];
  if (missing)
    throw invalid(`${subject} lacks the column ${quoted(missing.name)}, which ${other} has.`);
  if (extra) throw invalid(`${subject} has a column ${quoted(extra.name)}, which ${other} lacks.`);
  return wanted.map(({ name }) => found.findIndex((field) => field.name === name));
}
