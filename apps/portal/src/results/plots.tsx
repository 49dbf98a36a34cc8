import * as Plot from '@observablehq/plot';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { ColumnInfo } from '../../contract';
import {
  Brush,
  drawRows,
  isClick,
  picked,
  ROW_COLOUR,
  SELECTED_COLOUR,
  useDrag,
  type Point,
} from '../canvas/picking';
import { Choice } from '../site/field';
import { isNumeric, isTime, withUnit } from '../site/format';
import { cleared, useSize, type Size } from '../site/use-size';
import { numbersOf, type Linked } from './linked';

const BINS = 36;

interface Axis {
  readonly values: Float64Array;
  readonly domain: readonly [number, number];
  readonly scale: Plot.ScaleOptions;
}

function axisOf(
  name: string,
  { rows, columns, shown }: Pick<Linked, 'rows' | 'columns' | 'shown'>,
): Axis | undefined {
  const column = columns.find((candidate) => candidate.name === name);
  if (!column) return undefined;
  const values = numbersOf(rows, columns, name);
  const known = Float64Array.from(shown, (row) => values[row] ?? NaN)
    .filter(Number.isFinite)
    .sort();
  const [least = 0, most = 1] = [known[0], known.at(-1)];
  const margin = 0.03 * (most - least) || 0.5;
  const domain = [least - margin, most + margin] as const;
  // Magnitudes run backwards.
  return {
    values,
    domain,
    scale: {
      domain,
      label: null,
      type: isTime(column) ? 'utc' : 'linear',
      reverse: column.unit === 'mag',
    },
  };
}

/** Measurements say more than positions, which the sky map has, and than running numbers. */
function usualAxes(
  columns: readonly ColumnInfo[],
  position: readonly string[] = [],
): [x: string, y: string] {
  const rank = (column: ColumnInfo): number =>
    position.includes(column.name) ? 1 : /^(short|int|long)$/.test(column.type) ? 2 : 0;
  const [first, second] = columns.toSorted((a, b) => rank(a) - rank(b));
  const isBrightness = (column: ColumnInfo | undefined): boolean => /mag$/.test(column?.name ?? '');
  return second && isBrightness(first)
    ? [second.name, first?.name ?? '']
    : [first?.name ?? '', second?.name ?? ''];
}

function histogram(
  { values, domain: [least, most] }: Axis,
  rows: Iterable<number>,
  fill: string,
): Plot.Markish {
  const width = (most - least) / BINS;
  const bins = Array.from({ length: BINS }, (_, index) => ({
    x1: least + index * width,
    x2: least + (index + 1) * width,
    count: 0,
  }));
  for (const row of rows) {
    const bin = bins[Math.floor(((values[row] ?? NaN) - least) / width)];
    if (bin) bin.count++;
  }
  return Plot.rectY(bins, { x1: 'x1', x2: 'x2', y: 'count', fill, insetLeft: 1 });
}

function chartOf(
  size: Size,
  x: Axis,
  y: Axis | undefined,
  { shown, selected }: Pick<Linked, 'shown' | 'selected'>,
): ReturnType<typeof Plot.plot> {
  return Plot.plot({
    ...size,
    marginLeft: 52,
    marginBottom: 38,
    marginTop: 12,
    style: { fontSize: '11px', fontFamily: 'inherit', background: 'none' },
    x: { ...x.scale, reverse: false, ticks: Math.round(size.width / 100) },
    y: { ...(y?.scale ?? { label: null }), grid: true },
    marks: y
      ? []
      : [
          histogram(x, shown, ROW_COLOUR),
          histogram(
            x,
            shown.filter((row) => selected.has(row)),
            SELECTED_COLOUR,
          ),
        ],
  });
}

/** A scatter plot or a histogram. Points go on a canvas, since SVG is too slow for 100,000. */
export default function Plots({
  rows,
  columns,
  shown,
  selected,
  select,
  position,
}: Linked & { position: readonly string[] | undefined }): ReactNode {
  const offered = columns.filter((column) => isNumeric(column) || isTime(column));
  const [[xName, yName], setAxes] = useState(usualAxes(offered, position));
  const x = useMemo(() => axisOf(xName, { rows, columns, shown }), [xName, rows, columns, shown]);
  const y = useMemo(() => axisOf(yName, { rows, columns, shown }), [yName, rows, columns, shown]);
  const [watch, size] = useSize();
  const [host, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const place = useRef<(row: number) => Point>(() => [NaN, NaN]);

  useEffect(() => {
    const context = cleared(canvas.current, size);
    if (!context || !x) return;
    const chart = chartOf(size, x, y, { shown, selected });
    host.current?.replaceChildren(chart);
    const [toX, toY] = [chart.scale('x'), chart.scale('y')];
    place.current = (row) => [
      Number(toX?.apply(x.values[row])),
      y ? Number(toY?.apply(y.values[row])) : 0,
    ];
    if (y) drawRows(context, shown, selected, place.current);
  }, [size, x, y, shown, selected, host, canvas]);

  const [drag, handlers] = useDrag({
    onEnd(ended) {
      // In a histogram only the horizontal extent counts.
      const box = y
        ? ended
        : { ...ended, from: [ended.from[0], -1e4] as const, to: [ended.to[0], 1e4] as const };
      select(!y && isClick(ended) ? [] : picked(box, shown, place.current));
    },
  });
  const options = offered.map((column) => [column.name, withUnit(column)] as const);
  return (
    <div className="panel view">
      <div className="bar start axes">
        <Choice
          label="x"
          value={xName}
          options={options}
          onChange={(name) => setAxes([name, yName])}
        />
        <Choice
          label="y"
          value={yName}
          options={[['', 'histogram'], ...options]}
          onChange={(name) => setAxes([xName, name])}
        />
      </div>
      <div
        ref={watch}
        className="surface"
        role="img"
        aria-label={y ? `Plot of ${yName} against ${xName}` : `Histogram of ${xName}`}
        {...handlers}
      >
        <div ref={host} aria-hidden />
        <canvas ref={canvas} />
        {drag && <Brush drag={drag} />}
      </div>
    </div>
  );
}
