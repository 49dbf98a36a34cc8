import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { isClick, picked, type Drag, type Point } from '../../canvas/picking';
import { Surface } from '../../canvas/surface';
import { Choice } from '../../site/field';
import { counted, isTime } from '../../site/format';
import { cleared, useSize } from '../../site/use-size';
import type { Linked } from '../linked';
import { useViewState } from '../view-state';
import {
  countUnshown,
  fitted,
  moved,
  positionsOf,
  type AxisChoice,
  type PlotSettings,
} from './axis';
import { AxisFields } from './axis-fields';
import { chartOf, frameOf, placing, type Axis } from './chart';
import { colouringOf } from './colouring';
import { firstAxes, usualAxis } from './first-axes';
import { PlotKey } from './plot-key';
import { drawPoints, legendOf, pointsOf } from './points';
import { quantitiesOf, valuesOf, type Quantity } from './quantities';

function useAxis(
  choice: AxisChoice | undefined,
  quantities: readonly Quantity[],
  { rows, columns, shown }: Linked,
): Axis | undefined {
  const quantity = quantities.find(({ name }) => name === choice?.name);
  const isLog = choice?.isLog ?? false;
  // Apart from the choice, so that panning and zooming do not read the rows again.
  const read = useMemo(() => {
    if (!quantity) return undefined;
    const values = valuesOf(quantity, rows, columns);
    return { values, positions: positionsOf(values, isLog), holdsTimes: isTime(quantity.column) };
  }, [quantity, isLog, rows, columns]);
  return useMemo(
    () =>
      choice &&
      read && { ...choice, ...read, range: choice.range ?? fitted(read.positions, shown) },
    [choice, read, shown],
  );
}

/** A scatter plot or a histogram. */
export default function Plots({ jobId, ...linked }: Linked & { jobId: string }): ReactNode {
  const { rows, columns, shown, selected, select } = linked;
  const quantities = useMemo(() => quantitiesOf(columns), [columns]);
  const first = useMemo(() => firstAxes(columns, rows), [columns, rows]);
  const [settings, change] = useViewState<PlotSettings>(jobId, 'plot', first);
  const [x, y] = [useAxis(settings.x, quantities, linked), useAxis(settings.y, quantities, linked)];
  const colouring = useMemo(() => {
    const column = columns.find(({ name }) => name === settings.colour);
    return column && colouringOf(column, columns, rows, shown);
  }, [settings.colour, columns, rows, shown]);

  const [watch, size] = useSize();
  const frame = useMemo(() => frameOf(size), [size]);
  const points = useMemo(
    () => x && y && pointsOf(shown, placing(frame, x, y), colouring),
    [x, y, shown, frame, colouring],
  );
  const [host, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  useEffect(() => {
    const context = cleared(canvas.current, size);
    if (!context || !x) return;
    host.current?.replaceChildren(chartOf(size, [x, y], shown, selected));
    if (points) drawPoints(context, points, selected);
  }, [size, x, y, points, shown, selected, host, canvas]);

  /** `around` and `step` are in pixels. */
  const move = (factor: number, around: Point | undefined, [right, down]: Point): void => {
    const [across, up] = around
      ? [(around[0] - frame.left) / frame.width, 1 - (around[1] - frame.top) / frame.height]
      : [0.5, 0.5];
    change((old) => ({
      ...old,
      x: movedAxis(old.x, x, factor, across, -right / frame.width),
      y: movedAxis(old.y, y, factor, up, down / frame.height),
    }));
  };
  const pick = (drag: Drag): void => {
    if (!x || (!y && isClick(drag))) return;
    // In a histogram only the horizontal extent counts.
    const box: Drag = y ? drag : { ...drag, from: [drag.from[0], -1e4], to: [drag.to[0], 1e4] };
    select(picked(box, shown, selected, placing(frame, x, y)));
  };
  const fit = (): void =>
    change((old) => ({
      ...old,
      x: old.x && { ...old.x, range: undefined },
      y: old.y && { ...old.y, range: undefined },
    }));

  const options = quantities.map(({ name, label }) => [name, label] as const);
  const fieldsFor = (label: 'x' | 'y', axis: Axis | undefined): ReactNode => (
    <AxisFields
      label={label}
      axis={axis}
      options={label === 'y' ? [['', 'histogram'], ...options] : options}
      onName={(name) => {
        const quantity = quantities.find((candidate) => candidate.name === name);
        const choice = quantity && usualAxis(quantity, valuesOf(quantity, rows, columns), label);
        change((old) => ({ ...old, [label]: choice }));
      }}
      onChange={(changes) => change((old) => ({ ...old, [label]: { ...old[label], ...changes } }))}
    />
  );
  const legend = points && legendOf(points);
  const { empty, notPositive } = countUnshown(
    [x, y].filter((axis) => axis !== undefined),
    shown,
  );
  return (
    <div className="panel view plot">
      <div className="axes">
        {fieldsFor('x', x)}
        {fieldsFor('y', y)}
      </div>
      <Surface
        label={y ? `Plot of ${y.name} against ${x?.name ?? ''}` : `Histogram of ${x?.name ?? ''}`}
        watch={watch}
        dragging="selects"
        onPan={(step) => move(1, undefined, step)}
        onZoom={(factor, around) => move(factor, around, [0, 0])}
        onFit={fit}
        onPick={pick}
      >
        <div ref={host} aria-hidden />
        <canvas ref={canvas} />
      </Surface>
      <div className="axes caption">
        {y && (
          <Choice
            label="colour"
            value={settings.colour ?? ''}
            options={[['', 'none'], ...columns.map(({ name }) => [name, name] as const)]}
            onChange={(colour) => change((old) => ({ ...old, colour }))}
          />
        )}
        {legend && <PlotKey legend={legend} />}
        {empty > 0 && <span>{counted(empty, 'row')} without a value</span>}
        {notPositive > 0 && (
          <strong>
            {counted(notPositive, 'row')} at or below 0 cannot be shown on a log scale
          </strong>
        )}
      </div>
    </div>
  );
}

/** `anchor` and `shift` are shares of the axis as it lies on the screen, to the right or upwards. */
function movedAxis(
  choice: AxisChoice | undefined,
  drawn: Axis | undefined,
  factor: number,
  anchor: number,
  shift: number,
): AxisChoice | undefined {
  if (!choice || !drawn) return choice;
  const movement = choice.isFlipped
    ? { factor, anchor: 1 - anchor, shift: -shift }
    : { factor, anchor, shift };
  return { ...choice, range: moved(choice.range ?? drawn.range, choice.isLog, movement) };
}
