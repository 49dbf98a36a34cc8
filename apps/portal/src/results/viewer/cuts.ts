// The cuts are the values that are shown as black and as white.

export type Cuts = readonly [low: number, high: number];
export type CutsRule = 'zscale' | '99.5%' | 'min–max';

const ZSCALE = { samples: 1000, contrast: 0.25, deviations: 2.5, rounds: 5 };
const PERCENTILE_SAMPLES = 20_000;

/** Cuts that suit each of some sets of values. Blanks do not count. */
export function cutsOf(rule: CutsRule, sets: readonly Float32Array[]): Cuts {
  const finite = sets.map((values) => values.filter(Number.isFinite)).filter((set) => set.length);
  if (finite.length === 0) return [0, 1];
  const widest = (all: Cuts[]): Cuts => [
    Math.min(...all.map(([low]) => low)),
    Math.max(...all.map(([, high]) => high)),
  ];
  const [low, high] = widest(finite.map(RULES[rule]));
  if (low < high) return [low, high];
  // Nearly all values are the same, as in a mask.
  const [least, most] = widest(finite.map(extremesOf));
  return least < most ? [least, most] : [least - 1, most + 1];
}

const RULES: Readonly<Record<CutsRule, (values: Float32Array) => Cuts>> = {
  zscale,
  '99.5%'(values) {
    const sorted = sortedSample(values, PERCENTILE_SAMPLES);
    const tail = Math.floor(0.0025 * sorted.length);
    return [sorted[tail] ?? NaN, sorted.at(-1 - tail) ?? NaN];
  },
  'min–max': extremesOf,
};

function extremesOf(values: Float32Array): Cuts {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** Steps of the golden ratio never fall in line with an image's columns, as even steps would. */
function sortedSample(values: Float32Array, most: number): Float32Array {
  if (values.length <= most) return values.toSorted();
  const placeOf = (index: number): number =>
    Math.floor(((index * 0.6180339887) % 1) * values.length);
  return Float32Array.from({ length: most }, (_, index) => values[placeOf(index)] ?? NaN).sort();
}

/**
 * IRAF's rule, which shows the sky's noise whatever the stars are. A line is fitted to the sorted
 * values without their outliers, and is made steeper around the median.
 */
function zscale(values: Float32Array): Cuts {
  const sorted = sortedSample(values, ZSCALE.samples);
  const count = sorted.length;
  const [least, most] = extremesOf(sorted);
  // An outlier takes its neighbours with it.
  const reach = Math.floor(count / 200);
  let ranks = [...sorted.keys()];
  let slope = 0;
  for (let round = 0; round < ZSCALE.rounds; round++) {
    const fit = fitLine(ranks, sorted);
    slope = fit.slope;
    const outliers = ranks.filter((rank) => fit.deviationsAt(rank) > ZSCALE.deviations);
    ranks = ranks.filter((rank) => outliers.every((other) => Math.abs(rank - other) > reach));
    if (ranks.length < Math.max(5, count / 2)) return [least, most];
    if (outliers.length === 0) break;
  }
  const median = ((sorted[(count - 1) >> 1] ?? NaN) + (sorted[count >> 1] ?? NaN)) / 2;
  const half = ((slope / ZSCALE.contrast) * count) / 2;
  return [Math.max(least, median - half), Math.min(most, median + half)];
}

/** By least squares. `deviationsAt` tells how far a value is from the line, in standard deviations. */
function fitLine(
  ranks: readonly number[],
  values: Float32Array,
): { slope: number; deviationsAt: (rank: number) => number } {
  const mean = (of: (rank: number) => number): number =>
    ranks.reduce((sum, rank) => sum + of(rank), 0) / ranks.length;
  const middle = mean((rank) => rank);
  const level = mean((rank) => values[rank] ?? NaN);
  const offsetAt = (rank: number): number => (values[rank] ?? NaN) - level;
  const slope =
    mean((rank) => (rank - middle) * offsetAt(rank)) / mean((rank) => (rank - middle) ** 2);
  const missAt = (rank: number): number => Math.abs(offsetAt(rank) - slope * (rank - middle));
  const deviation = Math.sqrt(mean((rank) => missAt(rank) ** 2));
  return { slope, deviationsAt: (rank) => missAt(rank) / deviation };
}
