import type { PublishedTable } from '@almagest/archive';
import { withDistinctNames, type ReadOptions } from '@almagest/formats';
import type { Descriptor } from '../descriptor/descriptor';
import { inPlainNames } from './kept-names';
import { locateColumns } from '../columns/column-order';
import { withPlainNames, type Named } from '../columns/names';

type KeepsText = NonNullable<ReadOptions['keepsText']>;

// `1.50` must stay as it is written in a column that is to be text, so a reader asks about each.

/** For rows that are added to a table. */
export function textInTable({ columns }: Pick<PublishedTable, 'columns'>): KeepsText {
  return byHeaders((fields) =>
    locateColumns(fields, columns).map((index) => columns[index]?.type === 'text'),
  );
}

/** For a new table. */
export function textInDescriptor(descriptor: Descriptor, keepNames: boolean): KeepsText {
  return byHeaders((fields) => {
    const { columns } = inPlainNames({ columns: descriptor.columns }, fields, keepNames);
    return fields.map(({ name }) => columns?.get(name)?.type === 'text');
  });
}

/** A column's name depends on the others in its file, so all are decided together, once for each file. */
function byHeaders(decide: (fields: readonly Named[]) => boolean[]): KeepsText {
  const decided = new WeakMap<readonly string[], boolean[]>();
  return (header, headers = [header]) => {
    const answers =
      decided.get(headers) ??
      decide(withPlainNames(withDistinctNames(headers.map((name) => ({ name })))));
    decided.set(headers, answers);
    return answers[headers.indexOf(header)] ?? false;
  };
}
