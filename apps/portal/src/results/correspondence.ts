// Which columns and rows of a later result are those of an earlier one.

import type { Row } from '../service/tap';

export interface Shape {
  /** Those that the query reads, without its uploads. */
  readonly tables: string;
  readonly columns: readonly string[];
}

/** From the index of an earlier column to that of the later one. */
export type Places = ReadonlyMap<number, number>;

export function shapeOf(job: { query: string; columns: readonly { name: string }[] }): Shape {
  const named = job.query.toLowerCase().match(/(?<=\b(?:from|join)\s+)(?!tap_upload\.)[\w."]+/g);
  return {
    tables: [...new Set(named)].sort().join(),
    columns: job.columns.map(({ name }) => name),
  };
}

/** Undefined if the later result answers another question, where a filter would come as a surprise. */
export function placesIn(later: Shape, earlier: Shape): Places | undefined {
  const places = new Map(
    earlier.columns.flatMap((name, from) => {
      const to = later.columns.indexOf(name);
      return to < 0 ? [] : [[from, to] as const];
    }),
  );
  const sharesMost = 2 * places.size > Math.min(later.columns.length, earlier.columns.length);
  return later.tables === earlier.tables && sharesMost ? places : undefined;
}

/**
 * The rows of a later result that were selected in an earlier one. They are told by their values,
 * since the order may differ. One that looks just like a row that was not selected is left out.
 */
export function sameRowsIn(
  later: readonly Row[],
  earlier: readonly Row[],
  selected: ReadonlySet<number>,
  places: Places,
): number[] {
  const keysOf = (rows: readonly Row[], columns: readonly number[]): string[] =>
    rows.map((row) => JSON.stringify(columns.map((column) => row[column])));
  const keys = keysOf(earlier, [...places.keys()]);
  const wanted = new Set(keys.filter((_, row) => selected.has(row)));
  for (const [row, key] of keys.entries()) if (!selected.has(row)) wanted.delete(key);
  return keysOf(later, [...places.values()]).flatMap((key, row) => (wanted.has(key) ? row : []));
}
