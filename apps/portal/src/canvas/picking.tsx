import {
  useState,
  type CSSProperties,
  type DOMAttributes,
  type PointerEvent,
  type ReactNode,
} from 'react';

export type Point = readonly [x: number, y: number];

/** Less movement than this is a click, and a point this near counts as hit. In pixels. */
const [CLICK_DISTANCE, HIT_DISTANCE] = [4, 10];

export interface Drag {
  readonly from: Point;
  readonly to: Point;
  readonly withShift: boolean;
}

interface Gestures {
  readonly onPoint?: ((point: Point | undefined) => void) | undefined;
  readonly onMove?: (drag: Drag, step: Point) => void;
  readonly onEnd: (drag: Drag) => void;
}

export function isClick({ from, to }: Drag): boolean {
  return Math.hypot(to[0] - from[0], to[1] - from[1]) < CLICK_DISTANCE;
}

/** From the top left corner of the element that handles the event. */
export function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** Follows a mouse or a finger over an element. */
export function useDrag({
  onPoint,
  onMove,
  onEnd,
}: Gestures): [Drag | undefined, DOMAttributes<HTMLElement>] {
  const [drag, setDrag] = useState<Drag>();
  return [
    drag,
    {
      onPointerDown(event) {
        // A second finger begins a pinch.
        if (!event.isPrimary) setDrag(undefined);
        if (event.button !== 0 || !event.isPrimary) return;
        onPoint?.(pointOf(event));
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ from: pointOf(event), to: pointOf(event), withShift: event.shiftKey });
      },
      onPointerMove(event) {
        const to = pointOf(event);
        if (event.isPrimary) onPoint?.(to);
        if (!drag) return;
        onMove?.({ ...drag, to }, [to[0] - drag.to[0], to[1] - drag.to[1]]);
        setDrag({ ...drag, to });
      },
      onPointerUp(event) {
        if (drag) onEnd({ ...drag, to: pointOf(event) });
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
      onPointerLeave({ pointerType }) {
        if (pointerType === 'mouse') onPoint?.(undefined);
      },
    },
  ];
}

/** The new selection. A dragged box replaces it, and a click adds or removes one row, as in the grid. */
export function picked(
  drag: Drag,
  rows: readonly number[],
  selected: ReadonlySet<number>,
  place: (row: number) => Point,
): number[] {
  const { from, to } = drag;
  if (!isClick(drag))
    return rows.filter((row) =>
      place(row).every(
        (value, axis) => (value - (from[axis] ?? 0)) * (value - (to[axis] ?? 0)) <= 0,
      ),
    );
  let nearest = { rows: [] as number[], distance: HIT_DISTANCE };
  for (const row of rows) {
    const [x, y] = place(row);
    const distance = Math.hypot(x - to[0], y - to[1]);
    if (distance < nearest.distance) nearest = { rows: [row], distance };
  }
  const toggled = new Set(selected);
  for (const row of nearest.rows) if (!toggled.delete(row)) toggled.add(row);
  return [...toggled];
}

export function Brush({ drag: { from, to } }: { drag: Drag }): ReactNode {
  const style: CSSProperties = {
    left: Math.min(from[0], to[0]),
    top: Math.min(from[1], to[1]),
    width: Math.abs(to[0] - from[0]),
    height: Math.abs(to[1] - from[1]),
  };
  return <div className="brush" style={style} />;
}

export const [ROW_COLOUR, SELECTED_COLOUR] = ['#4f9bf0', '#f59e2b'];

/** Selected rows are drawn last and larger. Squares are much quicker than circles when there are many. */
export function drawRows(
  context: CanvasRenderingContext2D,
  rows: readonly number[],
  selected: ReadonlySet<number>,
  place: (row: number) => Point,
  colourOf?: (row: number) => string,
): void {
  const isCrowded = rows.length > 3000;
  for (const isSelected of [false, true]) {
    const radius = (isCrowded ? 0.8 : 2.6) + (isSelected ? 0.8 : 0);
    let colour = '';
    context.globalAlpha = isSelected ? 1 : isCrowded ? 0.5 : 0.8;
    for (const row of rows) {
      if (selected.has(row) !== isSelected) continue;
      const [x, y] = place(row);
      const own = isSelected ? SELECTED_COLOUR : (colourOf?.(row) ?? ROW_COLOUR);
      // The canvas parses a colour each time that it is set.
      if (own !== colour) context.fillStyle = colour = own;
      if (isCrowded) context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      else {
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      }
    }
  }
}
