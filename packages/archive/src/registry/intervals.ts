export type Interval = readonly [start: number, end: number];

/**
 * At most `limit` intervals, in order and apart, that cover all of these. Those that touch are
 * joined, and then those with the narrowest gaps between them.
 */
export function joinIntervals(intervals: readonly Interval[], limit: number): Interval[] {
  const sorted = intervals.toSorted(([a], [b]) => a - b);
  const [first] = sorted;
  if (!first) return [];
  const gaps: Interval[] = [];
  let reached = first[1];
  for (const [start, end] of sorted) {
    if (start > reached) gaps.push([reached, start]);
    reached = Math.max(reached, end);
  }
  const widthOf = ([start, end]: Interval): number => end - start;
  const keptGaps = gaps
    .sort((a, b) => widthOf(b) - widthOf(a))
    .slice(0, limit - 1)
    .sort(([a], [b]) => a - b);
  return [first[0], ...keptGaps.map(([, end]) => end)].map((start, index) => [
    start,
    keptGaps[index]?.[0] ?? reached,
  ]);
}
