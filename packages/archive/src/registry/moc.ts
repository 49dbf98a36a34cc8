import type { Interval } from './intervals';

/** The HEALPix order that VODataService asks for. Its cells are 0.9° wide. */
export const MOC_ORDER = 6;

export const MOC_CELLS = 12 * 4 ** MOC_ORDER;

/**
 * A multi-order coverage map (MOC) in its ASCII form, such as `5/3 6/40-42`. It is made from
 * runs of nested cells of `MOC_ORDER`, which are in order and apart, and exclude their ends.
 */
export function asciiMoc(runs: readonly Interval[]): string {
  const parts: string[] = [];
  let left = runs;
  for (let order = 0; order <= MOC_ORDER; order++) {
    const size = 4 ** (MOC_ORDER - order);
    const written: string[] = [];
    left = left.flatMap(([start, end]): Interval[] => {
      const [first, last] = [Math.ceil(start / size), Math.floor(end / size) - 1];
      if (first > last) return [[start, end]];
      written.push(first === last ? `${first}` : `${first}-${last}`);
      return [
        [start, first * size],
        [(last + 1) * size, end],
      ];
    });
    // The finest order is named even without cells, since it states the map's resolution.
    if (written.length > 0 || order === MOC_ORDER) parts.push(`${order}/${written.join(' ')}`);
  }
  return parts.join(' ');
}
