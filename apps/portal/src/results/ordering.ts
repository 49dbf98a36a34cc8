import type { ColumnInfo } from '../../contract';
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
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

const TESTS: Readonly<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
};

/** `>5`, `!=dark` and `1..2` compare. Anything else is looked for in the cell's text. */
function testFor(filter: string, column: ColumnInfo): (cell: Cell) => boolean {
  const [, low, high] = /^(.+?)\s*\.\.\s*(.+)$/.exec(filter) ?? [];
  if (low && high) {
    const tests = [testFor(`>=${low}`, column), testFor(`<=${high}`, column)];
    return (cell) => tests.every((test) => test(cell));
  }
  const [, sign = '', value = ''] = /^([<>!]?=?)\s*(.*)$/.exec(filter) ?? [];
  const [test, wanted] = [TESTS[sign], keyOf(value, column)];
  if (!test) return (cell) => cellText(cell).toLowerCase().includes(filter.toLowerCase());
  return (cell) => value === '' || (cell !== null && test(compare(keyOf(cell, column), wanted)));
}

/** The indexes of the rows that pass the filters. */
export function filterRows(
  rows: readonly Row[],
  columns: readonly ColumnInfo[],
  filters: Filters,
): number[] {
  const tests = columns.flatMap((column, index) => {
    const filter = filters[index]?.trim();
    return filter ? { index, test: testFor(filter, column) } : [];
  });
  return [...rows.keys()].filter((row) =>
    tests.every(({ index, test }) => test(rows[row]?.[index] ?? null)),
  );
}

/** Empty cells come last, whichever way it goes. */
export function sortRows(
  shown: readonly number[],
  rows: readonly Row[],
  columns: readonly ColumnInfo[],
  sort: Sort | undefined,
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
