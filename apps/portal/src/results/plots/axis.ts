/** From the least to the most, as positions: on a log scale those are logarithms. */
export type Range = readonly [number, number];

/** What the user has chosen for an axis. */
export interface AxisChoice {
  readonly name: string;
  readonly isLog: boolean;
  readonly isFlipped: boolean;
  /** Set by zooming and panning. Without it the axis fits the rows. */
  readonly range?: Range | undefined;
}

export interface PlotSettings {
  readonly x: AxisChoice | undefined;
  /** Without it, the plot is a histogram. */
  readonly y: AxisChoice | undefined;
  readonly colour?: string;
}

const MARGIN = 0.04;

/** Past these, doubles could no longer tell the ends of an axis apart, or hold them. */
const [LEAST_RELATIVE_SPAN, MAX_LOGARITHM] = [1e-12, 300];

/** NaN for a value that the scale cannot show. */
export function positionsOf(values: Float64Array, isLog: boolean): Float64Array {
  return values.map((value) => {
    const position = isLog ? Math.log10(value) : value;
    return Number.isFinite(position) ? position : NaN;
  });
}

export function extentOf(positions: Float64Array, rows: readonly number[]): Range | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (const row of rows) {
    const position = positions[row] ?? NaN;
    if (position < least) least = position;
    if (position > most) most = position;
  }
  return least <= most ? [least, most] : undefined;
}

export function fitted(positions: Float64Array, rows: readonly number[]): Range {
  const [least, most] = extentOf(positions, rows) ?? [0, 1];
  const margin = MARGIN * (most - least) || Math.max(0.5, 1e-9 * Math.abs(most));
  return [least - margin, most + margin];
}

/**
 * The range after zooming in by `factor` around `anchor`, and then moving by `shift`. Both are
 * shares of the axis, counted from its least value.
 */
export function moved(
  range: Range,
  isLog: boolean,
  { factor = 1, anchor = 0.5, shift = 0 }: { factor?: number; anchor?: number; shift?: number },
): Range {
  const span = (range[1] - range[0]) / factor;
  const least = range[0] + anchor * (range[1] - range[0] - span) + shift * span;
  const largest = Math.max(Math.abs(least), Math.abs(least + span));
  const isUsable =
    span > LEAST_RELATIVE_SPAN * largest && largest < (isLog ? MAX_LOGARITHM : 10 ** MAX_LOGARITHM);
  return isUsable ? [least, least + span] : range;
}

/** How many of the rows a plot cannot show, and why. */
export function countUnshown(
  axes: readonly { readonly values: Float64Array; readonly positions: Float64Array }[],
  rows: readonly number[],
): { empty: number; notPositive: number } {
  const counts = { empty: 0, notPositive: 0 };
  for (const row of rows) {
    if (axes.some(({ values }) => !Number.isFinite(values[row]))) counts.empty++;
    else if (axes.some(({ positions }) => Number.isNaN(positions[row]))) counts.notPositive++;
  }
  return counts;
}
