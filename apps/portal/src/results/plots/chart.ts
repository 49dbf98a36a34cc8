import * as Plot from '@observablehq/plot';
import { ROW_COLOUR, SELECTED_COLOUR, type Point } from '../../canvas/picking';
import type { Size } from '../../site/use-size';
import type { AxisChoice, Range } from './axis';
import { binsOver, decadesIn } from './steps';

const [MINUTE, DAY] = [60_000, 86_400_000];
/** The buttons lie in the top margin, where they hide no row. */
const MARGINS = { marginLeft: 66, marginRight: 24, marginTop: 30, marginBottom: 36 };

const COUNTS: Plot.ScaleOptions = {
  label: null,
  tickFormat: (count: number) => (Number.isInteger(count) ? count.toLocaleString('en') : ''),
};

/** An axis that is ready to be drawn. */
export interface Axis extends AxisChoice {
  readonly range: Range;
  readonly holdsTimes: boolean;
  readonly values: Float64Array;
  readonly positions: Float64Array;
}

/** The part of a plot inside its axes, in pixels. */
export interface Frame extends Size {
  readonly left: number;
  readonly top: number;
}

export function frameOf({ width, height }: Size): Frame {
  const { marginLeft: left, marginTop: top, marginRight, marginBottom } = MARGINS;
  return { left, top, width: width - left - marginRight, height: height - top - marginBottom };
}

/** From 0 at the axis's start on the screen to 1 at its end. NaN for a row that is out of range. */
function shareOf({ positions, range: [least, most], isFlipped }: Axis, row: number): number {
  const share = ((positions[row] ?? NaN) - least) / (most - least);
  if (share < 0 || share > 1) return NaN;
  return isFlipped ? 1 - share : share;
}

/** Where rows are on the screen. One that is not has NaN, so it is neither drawn nor picked. */
export function placing(frame: Frame, x: Axis, y: Axis | undefined): (row: number) => Point {
  return (row) => [
    frame.left + shareOf(x, row) * frame.width,
    y ? frame.top + (1 - shareOf(y, row)) * frame.height : 0,
  ];
}

function valueAt({ isLog }: Axis, position: number): number {
  return isLog ? 10 ** position : position;
}

/** As the grid writes times. Plot's own labels have AM and PM, and may leave out the date. */
function timeLabels(span: number): (time: Date, index: number, all?: Date[]) => string {
  const dayOf = (time: Date | undefined): string | undefined => time?.toISOString().slice(0, 10);
  return (time, index, all) => {
    const text = time.toISOString();
    if (span > 2000 * DAY) return text.slice(0, 4);
    const isNewYear = dayOf(all?.[index - 1])?.slice(0, 4) !== text.slice(0, 4);
    if (span > 5 * DAY) return text.slice(5, 10) + (isNewYear ? `\n${text.slice(0, 4)}` : '');
    const clock = text.slice(11, span > 5 * MINUTE ? 16 : span > 5000 ? 19 : 23);
    return dayOf(time) === dayOf(all?.[index - 1]) ? clock : `${clock}\n${text.slice(0, 10)}`;
  };
}

function scaleOf(axis: Axis, ticks: number): Plot.ScaleOptions {
  const [least, most] = [valueAt(axis, axis.range[0]), valueAt(axis, axis.range[1])];
  const common = { domain: [least, most], reverse: axis.isFlipped, label: null, ticks };
  if (axis.holdsTimes) return { ...common, type: 'utc', tickFormat: timeLabels(most - least) };
  // Plot's own labels would write 0.001 as 1m, and a year as 2,014.
  if (axis.isLog)
    return {
      ...common,
      type: 'log',
      tickFormat: '~g',
      ticks: decadesIn(axis.range, ticks) ?? ticks,
    };
  const largest = Math.max(Math.abs(least), Math.abs(most));
  return { ...common, type: 'linear', tickFormat: largest > 1e7 || largest < 1e-4 ? '~e' : '~f' };
}

function histogram(x: Axis, rows: readonly number[], fill: string): Plot.Markish {
  const holdsIntegers =
    !x.isLog &&
    !x.holdsTimes &&
    x.positions.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const { start: least, width, count: length } = binsOver(x.range, holdsIntegers);
  const bins = Array.from({ length }, (_, index) => ({
    x1: valueAt(x, least + index * width),
    x2: valueAt(x, least + (index + 1) * width),
    count: 0,
  }));
  for (const row of rows) {
    const bin = bins[Math.floor(((x.positions[row] ?? NaN) - least) / width)];
    if (bin) bin.count++;
  }
  const filled = bins.filter(({ count }) => count > 0);
  return Plot.rectY(filled, { x1: 'x1', x2: 'x2', y: 'count', fill, insetLeft: 0.5, clip: true });
}

/** The axes, and the bars if it is a histogram. Points go on a canvas, since SVG is too slow for 100,000. */
export function chartOf(
  size: Size,
  [x, y]: readonly [Axis, Axis | undefined],
  shown: readonly number[],
  selected: ReadonlySet<number>,
): Element {
  const chosen = (): number[] => shown.filter((row) => selected.has(row));
  return Plot.plot({
    ...size,
    ...MARGINS,
    style: { fontSize: '11px', fontFamily: 'inherit', background: 'none' },
    x: scaleOf(x, Math.round(size.width / 100)),
    y: { ...(y ? scaleOf(y, Math.round(size.height / 45)) : COUNTS), grid: !y?.isLog },
    marks: y ? [] : [histogram(x, shown, ROW_COLOUR), histogram(x, chosen(), SELECTED_COLOUR)],
  });
}
