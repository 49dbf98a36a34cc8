import type { ColumnInfo } from '../../contract';
import { degreesIn } from '../conditions/angles';
import { readFilter, type Filter } from '../conditions/filter';
import { numberKey, readNumber } from '../conditions/numbers';
import type { Key } from '../conditions/test';
import type { Cell, Row } from '../service/tap';
import { cellText, isNumeric } from '../site/format';

export interface Sort {
  readonly column: number;
  readonly descending: boolean;
}

/** By the index of the column. */
export type Filters = Readonly<Record<number, string>>;

/** Text sorts by its values if all of it is numbers or angles, and else with M2 before M10. */
function keysOf(cells: readonly Cell[], column: ColumnInfo): Key[] {
  const texts = cells.map(cellText);
  if (isNumeric(column) || texts.every((text) => readNumber(text.trim())))
    return texts.map(numberKey);
  if (column.type !== 'text') return texts;
  if (texts.every((text) => /^[+−-]?\d+[: hd°]/.test(text))) {
    const angles = texts.map((text) => degreesIn(column, text));
    if (!angles.some(Number.isNaN)) return angles;
  }
  return texts.map((text) =>
    text.toLowerCase().replace(/(?<![\d.])\d+/g, (digits) => digits.padStart(20, '0')),
  );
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

export function readFilters(
  columns: readonly ColumnInfo[],
  rows: readonly Row[],
  filters: Filters,
): ColumnFilter[] {
  return columns.flatMap((column, index) => {
    const text = filters[index]?.trim();
    if (!text) return [];
    const cells = rows.map((row) => row[index] ?? null);
    return { index, name: column.name, text, reading: readFilter(text, column, cells) };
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
  const cellOf = (row: number): Cell => rows[row]?.[sort.column] ?? null;
  const isEmpty = (row: number): boolean =>
    cellOf(row) === null || (cellOf(row) === 'NaN' && isNumeric(column));
  const [filled, empty] = [shown.filter((row) => !isEmpty(row)), shown.filter(isEmpty)];
  const keyed = keysOf(filled.map(cellOf), column).map((key, place) => ({
    key,
    row: filled[place] ?? 0,
  }));
  keyed.sort((a, b) => (sort.descending ? compare(b.key, a.key) : compare(a.key, b.key)));
  return [...keyed.map(({ row }) => row), ...empty];
}
