import type { ColumnInfo } from '../../contract';
import { readFilter, type Filter } from '../conditions/filter';
import type { Cell, Row } from '../service/tap';
import { cellText, isNumeric } from '../site/format';

export interface Sort {
  readonly column: number;
  readonly descending: boolean;
}

/** By the index of the column. */
export type Filters = Readonly<Record<number, string>>;

type Key = number | bigint | string;

/** JavaScript compares a bigint with a number exactly. */
function numberOf(cell: Cell): number | bigint {
  return typeof cell === 'string' && /^-?\d{16,}$/.test(cell) ? BigInt(cell) : Number(cell);
}

function keyOf(cell: Cell, column: ColumnInfo): Key {
  return isNumeric(column) ? numberOf(cell) : cellText(cell).toLowerCase();
}

function compare(a: Key, b: Key): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A filter as it was typed, and what was made of it. */
export interface ColumnFilter {
  readonly index: number;
  readonly name: string;
  readonly text: string;
  readonly reading: Filter;
}

export function readFilters(columns: readonly ColumnInfo[], filters: Filters): ColumnFilter[] {
  return columns.flatMap((column, index) => {
    const text = filters[index]?.trim();
    return text ? { index, name: column.name, text, reading: readFilter(text, column) } : [];
  });
}

/** The indexes of the rows that pass the filters. One that was not understood leaves all rows in. */
export function filterRows(rows: readonly Row[], filters: readonly ColumnFilter[]): number[] {
  const tests = filters.flatMap(({ index, reading }) =>
    'matches' in reading ? { index, matches: reading.matches } : [],
  );
  return [...rows.keys()].filter((row) =>
    tests.every(({ index, matches }) => matches(rows[row]?.[index] ?? null)),
  );
}

/** Empty cells come last, whichever way it goes. */
export function sortRows(
  shown: readonly number[],
  rows: readonly Row[],
  columns: readonly ColumnInfo[],
  sort: Sort | null,
): readonly number[] {
  const column = sort && columns[sort.column];
  if (!column) return shown;
  const keyed: { row: number; key: Key }[] = [];
  const empty: number[] = [];
  for (const row of shown) {
    const cell = rows[row]?.[sort.column] ?? null;
    if (cell === null || (cell === 'NaN' && isNumeric(column))) empty.push(row);
    else keyed.push({ row, key: keyOf(cell, column) });
  }
  keyed.sort((a, b) => (sort.descending ? compare(b.key, a.key) : compare(a.key, b.key)));
  return [...keyed.map(({ row }) => row), ...empty];
}
