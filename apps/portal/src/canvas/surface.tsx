import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type RefCallback,
} from 'react';
import { usePinch } from './pinch';
import { Brush, isClick, useDrag, type Drag, type Point } from './picking';

const ZOOM = 1.6;
const PANS: Readonly<Record<string, Point>> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};
const ZOOMS: Readonly<Record<string, number>> = { '+': ZOOM, '=': ZOOM, '-': 1 / ZOOM };

interface Props {
  readonly label: string;
  /** From `useSize`. */
  readonly watch: RefCallback<HTMLElement>;
  /** What a drag does. Shift, or the button that is named after the other, swaps the two. */
  readonly dragging: 'pans' | 'selects';
  /** In pixels. */
  readonly onPan: (step: Point) => void;
  /** The point, if there is one, is to stay where it is. */
  readonly onZoom: (factor: number, around?: Point) => void;
  readonly onFit: () => void;
  readonly onPick?: ((drag: Drag) => void) | undefined;
  /** For a drag that draws something of the caller's own, in place of the box that selects. */
  readonly drawing?: { readonly verb: string; readonly onDraw: (drag: Drag) => void } | undefined;
  /** Where the mouse is, or where a finger last was. Undefined once the mouse has left. */
  readonly onPoint?: (point: Point | undefined) => void;
  /** More buttons, beside those for zooming. */
  readonly tools?: ReactNode;
  readonly children: ReactNode;
}

/** A drawing that is panned, zoomed and picked from, by mouse, finger or keyboard. */
export function Surface({
  label,
  watch,
  dragging,
  onPan,
  onZoom,
  onFit,
  onPick,
  drawing,
  onPoint,
  tools,
  children,
}: Props): ReactNode {
  const [isSwapped, setSwapped] = useState(false);
  const frame = useRef<HTMLDivElement>(null);
  const onWheel = useEffectEvent((event: WheelEvent): void => {
    event.preventDefault();
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    onZoom(Math.exp(-event.deltaY / 400), [event.clientX - left, event.clientY - top]);
  });
  useEffect(() => {
    // React's own listener is passive, and could not keep the page from scrolling.
    const stop = new AbortController();
    const options = { signal: stop.signal, passive: false };
    frame.current?.addEventListener('wheel', (event) => onWheel(event), options);
    return () => stop.abort();
  }, []);

  const canSelect = onPick !== undefined || drawing !== undefined;
  const selects = (withShift: boolean): boolean =>
    canSelect && (dragging === 'selects') !== (isSwapped !== withShift);
  const [drag, handlers] = useDrag({
    onPoint,
    onMove(moving, step) {
      if (!selects(moving.withShift)) onPan(step);
      else if (!isClick(moving)) drawing?.onDraw(moving);
    },
    onEnd(ended) {
      if (selects(ended.withShift) || isClick(ended)) onPick?.(ended);
    },
  });
  const pinch = usePinch((factor, around, step) => {
    onPan(step);
    onZoom(factor, around);
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    const [pan, zoom] = [PANS[event.key], ZOOMS[event.key]];
    // With Ctrl, plus and minus zoom the whole page.
    if ((!pan && !zoom) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    onPoint?.(undefined);
    if (pan) onPan(pan);
    else onZoom(zoom ?? 1);
  };

  return (
    <div ref={frame} className="drawing">
      <div
        ref={watch}
        className={selects(false) ? 'surface' : 'surface panning'}
        role="application"
        tabIndex={0}
        aria-label={`${label}. Arrows pan, plus and minus zoom.`}
        onKeyDown={onKeyDown}
        {...handlers}
        {...pinch}
      >
        {children}
        {drag && !drawing && selects(drag.withShift) && <Brush drag={drag} />}
      </div>
      <div className="tools">
        {tools}
        {canSelect && (
          <button type="button" aria-pressed={isSwapped} onClick={() => setSwapped(!isSwapped)}>
            {dragging === 'pans' ? (drawing?.verb ?? 'Select') : 'Pan'}
          </button>
        )}
        <button type="button" onClick={onFit}>
          Fit
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => onZoom(1 / ZOOM)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => onZoom(ZOOM)}>
          +
        </button>
      </div>
    </div>
  );
}
