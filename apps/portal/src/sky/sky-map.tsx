import { useQuery } from '@tanstack/react-query';
import type { GeoProjection } from 'd3-geo';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Brush, isClick, useDrag, type Drag, type Point } from '../canvas/picking';
import { getJson } from '../service/http';
import { cleared, useSize } from '../site/use-size';
import { drawBackdrop, strokeLines, type Star } from './backdrop';
import type { Outline } from './regions';
import { panned, projectionOf, zoomed, type Project, type View } from './view';

export type Painter = (
  context: CanvasRenderingContext2D,
  project: Project,
  projection: GeoProjection,
) => void;

interface Props {
  readonly label: string;
  readonly home: View;
  readonly regions?: readonly Outline[];
  readonly paint: Painter;
  readonly onPick?: (drag: Drag, project: Project) => void;
}

const ZOOM = 1.6;
const PANS: Readonly<Record<string, Point>> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};
const ZOOMS: Readonly<Record<string, number>> = { '+': ZOOM, '=': ZOOM, '-': 1 / ZOOM };

function projecting(projection: GeoProjection): Project {
  return (position) => projection(position) ?? [NaN, NaN];
}

export function SkyMap({ label, home, regions, paint, onPick }: Props): ReactNode {
  const [view, setView] = useState(home);
  const [isSelecting, setSelecting] = useState(false);
  const [watch, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const stars = useQuery({
    queryKey: ['stars'],
    queryFn: () => getJson<Star[]>('/stars.json'),
  }).data;

  useEffect(() => {
    // At most one drawing for each frame, however fast the pointer moves.
    const frame = requestAnimationFrame(() => {
      const context = cleared(canvas.current, size);
      if (!context) return;
      const projection = projectionOf(view, size);
      drawBackdrop(context, projection, view, size, stars ?? []);
      strokeLines(context, projection, regions ?? [], '#6fdcae');
      paint(context, projecting(projection), projection);
    });
    return () => cancelAnimationFrame(frame);
  }, [view, size, stars, regions, paint]);

  useEffect(() => {
    // React's own listener is passive, and could not keep the page from scrolling.
    const stop = new AbortController();
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      setView((old) => zoomed(old, Math.exp(-event.deltaY / 400)));
    };
    canvas.current?.addEventListener('wheel', onWheel, { signal: stop.signal, passive: false });
    return () => stop.abort();
  }, []);

  const selects = ({ withShift }: Drag): boolean =>
    onPick !== undefined && (isSelecting || withShift);
  const [drag, handlers] = useDrag({
    onMove(moving, step) {
      if (!selects(moving)) setView((old) => panned(old, step, size));
    },
    onEnd(ended) {
      if (selects(ended) || isClick(ended)) onPick?.(ended, projecting(projectionOf(view, size)));
    },
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    const [pan, zoom] = [PANS[event.key], ZOOMS[event.key]];
    if (!pan && !zoom) return;
    event.preventDefault();
    setView(pan ? panned(view, pan, size) : zoomed(view, zoom ?? 1));
  };

  return (
    <div className="panel view sky">
      <div
        ref={watch}
        className="surface"
        role="application"
        tabIndex={0}
        aria-label={`${label}. Arrows pan, plus and minus zoom.`}
        onKeyDown={onKeyDown}
        {...handlers}
      >
        <canvas ref={canvas} />
        {drag && selects(drag) && <Brush drag={drag} />}
      </div>
      <div className="tools">
        {onPick && (
          <button
            type="button"
            aria-pressed={isSelecting}
            onClick={() => setSelecting(!isSelecting)}
          >
            Select
          </button>
        )}
        <button type="button" onClick={() => setView(home)}>
          Fit
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => setView(zoomed(view, 1 / ZOOM))}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => setView(zoomed(view, ZOOM))}>
          +
        </button>
      </div>
    </div>
  );
}
