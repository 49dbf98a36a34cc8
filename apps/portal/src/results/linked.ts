import type { ColumnInfo } from '../../contract';
import type { Row } from '../service/tap';
import { isTime } from '../site/format';

/** What the grid, the sky map and the plots share. Rows go by their indexes. */
export interface Linked {
  readonly columns: readonly ColumnInfo[];
  readonly rows: readonly Row[];
  /** Those that pass the filters. */
  readonly shown: readonly number[];
  readonly selected: ReadonlySet<number>;
  readonly select: (rows: Iterable<number>) => void;
}

/** A column as numbers, with times in milliseconds and NaN where there is no value. */
export function numbersOf(
  rows: readonly Row[],
  columns: readonly ColumnInfo[],
  name: string,
): Float64Array {
  const index = columns.findIndex((column) => column.name === name);
  const column = columns[index];
  const holdsTimes = column !== undefined && isTime(column);
  return Float64Array.from(rows, (row) => {
    const cell = row[index] ?? NaN;
    return holdsTimes && typeof cell === 'string'
      ? Date.parse(cell.includes('T') ? `${cell}Z` : cell)
      : Number(cell);
  });
}

/** The selection with this row added, or without it if it was there. */
export function toggled(selected: ReadonlySet<number>, row: number): number[] {
  return selected.has(row) ? [...selected].filter((other) => other !== row) : [...selected, row];
}

/** The selection with these rows added or removed. Those that a filter hides stay as they are. */
export function withRows(
  selected: ReadonlySet<number>,
  rows: readonly number[],
  areSelected: boolean,
): number[] {
  const changed = new Set(rows);
  return [...[...selected].filter((row) => !changed.has(row)), ...(areSelected ? rows : [])];
}
