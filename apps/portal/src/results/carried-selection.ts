import type { Row } from '../service/tap';

/**
 * The rows of a later result that were selected in an earlier one. They are told by their values,
 * since the order may differ. One that looks just like a row that was not selected is left out.
 */
export function sameRowsIn(
  later: readonly Row[],
  earlier: readonly Row[],
  selected: ReadonlySet<number>,
): number[] {
  const keys = earlier.map((row) => JSON.stringify(row));
  const wanted = new Set(keys.filter((_, row) => selected.has(row)));
  for (const [row, key] of keys.entries()) if (!selected.has(row)) wanted.delete(key);
  // The later rows may have more cells at their ends.
  const width = earlier[0]?.length;
  return later.flatMap((row, index) =>
    wanted.has(JSON.stringify(row.slice(0, width))) ? index : [],
  );
}
