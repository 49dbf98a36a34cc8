import type { ColumnInfo } from '../../../contract';
import type { Row } from '../../service/tap';
import { isTime } from '../../site/format';
import type { AxisChoice } from './axis';
import {
  isAirmass,
  isAncillary,
  isColourIndex,
  isCoordinate,
  isExposure,
  isMagnitude,
  isMoment,
  quantitiesOf,
  valuesOf,
  type Quantity,
} from './quantities';

/** So many rows tell what a column is like. */
const SAMPLE_ROWS = 1000;

/** A column with values in a smaller share of the rows would leave most of them out of the plot. */
const LEAST_FILLED = 0.3;

interface Candidate extends Quantity {
  readonly score: number;
}

/** How a quantity is best shown: magnitudes run backwards, and values across many decades get a log scale. */
export function usualAxis(
  quantity: Quantity,
  values: Float64Array,
  direction: 'x' | 'y',
): AxisChoice {
  const { name, column, minus } = quantity;
  const known = values.filter(Number.isFinite).sort();
  const [least = 0, median = 0, most = 0] = [known[0], known[known.length >> 1], known.at(-1)];
  const isBrightness = !minus && isMagnitude(column);
  return {
    name,
    isLog:
      !isBrightness && !isTime(column) && least > 0 && most > 100 * least && most > 10 * median,
    isFlipped: direction === 'y' && (isBrightness || isAirmass(column)),
  };
}

/** The axes that a result first opens with. Without a `y` it is a histogram. */
export function firstAxes(
  columns: readonly ColumnInfo[],
  rows: readonly Row[],
): { x: AxisChoice | undefined; y: AxisChoice | undefined } {
  const step = Math.ceil(rows.length / SAMPLE_ROWS);
  const sample = rows.filter((_, row) => row % step === 0);
  const all = quantitiesOf(columns)
    .map((quantity): Candidate => {
      const values = valuesOf(quantity, sample, columns);
      return { ...quantity, score: scoreOf(quantity.column, values) };
    })
    .sort((a, b) => b.score - a.score);
  const [x, y] =
    tallyPair(all, columns) ?? knownPair(all.filter(({ score }) => score >= 1)) ?? bestPair(all);
  return {
    x: x && usualAxis(x, valuesOf(x, rows, columns), 'x'),
    y: y && usualAxis(y, valuesOf(y, rows, columns), 'y'),
  };
}

/** From 1 up for a measurement that varies, and 0 for a column that is constant or empty. */
function scoreOf(column: ColumnInfo, values: Float64Array): number {
  const known = values.filter(Number.isFinite);
  const distinct = new Set(known).size;
  const filled = known.length / values.length;
  if (distinct < 2) return 0;
  if (isAncillary(column) || isSerial(column, known)) return 0.1 * filled;
  if (filled < LEAST_FILLED) return filled;
  // Steps, and not shares, so that of similar columns the first wins: authors put those first that matter.
  const isVaried = distinct >= Math.min(20, known.length);
  const merits = [filled > 0.8, isVaried, isVaried, !/^(short|int|long)$/.test(column.type)];
  return 1 + merits.filter(Boolean).length;
}

/** Whole numbers without a unit that never repeat are taken for running numbers, unless they head or count groups. */
function isSerial({ name, type, unit }: ColumnInfo, known: Float64Array): boolean {
  if (/year|month|day|bin|count|total|^n$/i.test(name)) return false;
  return (
    /^(int|long)$/.test(type) && !unit && known.length > 20 && new Set(known).size === known.length
  );
}

type Pair = readonly [x: Candidate | undefined, y: Candidate | undefined];

/** A summary, such as the planets of each year, has its groups and then one figure. */
function tallyPair(all: readonly Candidate[], columns: readonly ColumnInfo[]): Pair | undefined {
  const [groups, figure] = columns.map((one) => all.find(({ column }) => column === one));
  const isTally = columns.length === 2 && /year|yr|month|bin/i.test(groups?.name ?? '');
  return isTally && figure ? [groups, figure] : undefined;
}

/** The diagrams that astronomers draw first: a log of observations, colour and magnitude, a light curve. */
function knownPair(good: readonly Candidate[]): Pair | undefined {
  const find = (test: (column: ColumnInfo) => boolean): Candidate | undefined =>
    good.find(({ column, minus }) => !minus && test(column));
  const time = find(({ type }) => type === 'timestamp') ?? find(isMoment);
  const difference = good.find(({ minus }) => minus);
  const pairs: Pair[] = [
    [time, find(isAirmass)],
    [find(isColourIndex), find(isMagnitude)],
    [
      find((column) => /(orb)?per(iod)?$/i.test(column.name)),
      find((column) => /mass|rad/i.test(column.name) && !isAirmass(column)),
    ],
    [difference, find((column) => column === difference?.minus)],
    [time, find(isMagnitude) ?? find(isExposure)],
  ];
  return pairs.find(([x, y]) => x && y);
}

/** Coordinates come last, since the sky map shows them. A magnitude goes up the side, and a time along the bottom. */
function bestPair(all: readonly Candidate[]): Pair {
  const columns = all.filter(({ minus }) => !minus);
  const good = columns.filter(({ score }) => score >= 1);
  const measured = good.filter(({ column }) => !isCoordinate(column));
  const [first = columns[0], ...others] = measured.length > 0 ? measured : good;
  // Two times, such as the start and the end of an exposure, only make a straight line.
  const second = others.find(
    ({ column }) => !(first && isMoment(first.column) && isMoment(column)),
  );
  return first && second && (isMagnitude(first.column) || isMoment(second.column))
    ? [second, first]
    : [first, second];
}
