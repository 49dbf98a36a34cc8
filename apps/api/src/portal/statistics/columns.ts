import { formatName } from '@almagest/adql';
import { publicName, type PublishedColumn, type PublishedTable } from '@almagest/archive';
import type { ColumnStatistics, TableStatistics } from '@almagest/portal/contract/statistics';
import { exactly, exceeds, textOf, type Read } from './reading';

/** Of a larger table only the first rows are read, which takes a few seconds at most. */
const MAX_CELLS = 10_000_000;
const MAX_ROWS = 1_000_000;

const MAX_VALUES = 100;
/** Longer text is cut, and is no value to suggest. */
const MAX_VALUE_LENGTH = 200;
/** Whole numbers within such a span are likely to be codes, and not measurements. */
const MAX_CODE_SPAN = 30;

/** Each gives three values, and a result can have 1,600 columns. */
const COLUMNS_PER_QUERY = 200;

const ORDERED = /^(short|int|long|float|double|text|date|timestamp)$/;

type Source = (columns: readonly PublishedColumn[]) => string;

/** With `inFull`, all rows are read however many there are. */
export async function describeColumns(
  table: PublishedTable,
  columns: readonly PublishedColumn[],
  inFull: boolean,
  read: Read,
): Promise<TableStatistics> {
  const limit = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / columns.length));
  const isPartial = !inFull && (await exceeds(limit, table, read));
  const source: Source = (wanted) =>
    isPartial
      ? `(SELECT TOP ${limit} ${wanted.map(({ name }) => formatName(name)).join(', ')} FROM ${publicName(table)}) AS first_rows`
      : publicName(table);

  let rows = 0;
  const described: ColumnStatistics[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_QUERY) {
    const some = columns.slice(start, start + COLUMNS_PER_QUERY);
    const [[total, ...found] = []] = await read(
      `SELECT COUNT(*), ${some.flatMap(aggregatesOf).join(', ')} FROM ${source(some)}`,
    );
    rows = Number(total);
    for (const column of some) {
      const [count, least, most] = found.splice(0, 3);
      const filled = Number(count);
      const range = least === null ? undefined : ([textOf(least), textOf(most)] as const);
      const values = await valuesOf(column, filled, range, source, read);
      described.push({ name: column.name, nulls: rows - filled, range, ...values });
    }
  }
  return { rows, isPartial, columns: described };
}

function aggregatesOf({ name, type }: PublishedColumn): string[] {
  const column = formatName(name);
  const value = type === 'text' ? `SUBSTR(${column}, 1, ${MAX_VALUE_LENGTH})` : column;
  const ends = ['MIN', 'MAX'].map((end) =>
    ORDERED.test(type) ? exactly(`${end}(${value})`, type) : 'NULL',
  );
  return [`COUNT(${column})`, ...ends];
}

async function valuesOf(
  column: PublishedColumn,
  filled: number,
  range: ColumnStatistics['range'],
  source: Source,
  read: Read,
): Promise<Pick<ColumnStatistics, 'values' | 'hasMoreValues'>> {
  const none = { values: undefined, hasMoreValues: false };
  const [least = '', most = ''] = range ?? [];
  if (filled === 0) return none;
  if (range && least === most && least.length < MAX_VALUE_LENGTH)
    return { values: [[least, filled]], hasMoreValues: false };
  const { type } = column;
  const isCode = /^(short|int|long)$/.test(type) && Number(most) - Number(least) <= MAX_CODE_SPAN;
  if (type !== 'text' && type !== 'boolean' && !isCode) return none;

  const name = formatName(column.name);
  const isKnown = type === 'text' ? `LENGTH(${name}) < ${MAX_VALUE_LENGTH}` : `${name} IS NOT NULL`;
  const found = await read(
    `SELECT TOP ${MAX_VALUES} ${exactly(name, type)}, COUNT(*) FROM ${source([column])} WHERE ${isKnown} GROUP BY ${name} ORDER BY 2 DESC, 1`,
  );
  const values = found.map(([value, count]) => [textOf(value), Number(count)] as const);
  const hasMoreValues = values.reduce((sum, [, count]) => sum + count, 0) < filled;
  return hasMoreValues && (values[0]?.[1] ?? 1) === 1 ? none : { values, hasMoreValues };
}
