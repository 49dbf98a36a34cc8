import { useQuery } from '@tanstack/react-query';
import type { GeoProjection } from 'd3-geo';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Drag } from '../canvas/picking';
import { Surface } from '../canvas/surface';
import { getJson } from '../service/http';
import { cleared, useSize } from '../site/use-size';
import { drawBackdrop, strokeLines, type Star } from './backdrop';
import type { Outline } from './shapes';
import { panned, projectionOf, zoomed, type Project, type View } from './view';

export type Painter = (
  context: CanvasRenderingContext2D,
  project: Project,
  projection: GeoProjection,
) => void;

/** Where the user has moved the map to. Undefined while it is at home. */
export type MovedView = readonly [
  view: View | undefined,
  change: (update: (old: View | undefined) => View | undefined) => void,
];

interface Props {
  readonly label: string;
  readonly home: View;
  /** For a caller that keeps the view. Otherwise the map holds it. */
  readonly moved?: MovedView;
  readonly regions?: readonly Outline[];
  readonly paint: Painter;
  readonly onPick?: (drag: Drag, project: Project) => void;
  /** More buttons, beside those for zooming. */
  readonly tools?: ReactNode;
  /** A line on what the map leaves out. */
  readonly remark?: string | undefined;
}

function projecting(projection: GeoProjection): Project {
  return (position) => projection(position) ?? [NaN, NaN];
}

export function SkyMap({
  label,
  home,
  moved,
  regions,
  paint,
  onPick,
  tools,
  remark,
}: Props): ReactNode {
  const own = useState<View>();
  const [view = home, changeView] = moved ?? own;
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

  return (
    <div className="panel view sky">
      <Surface
        label={label}
        watch={watch}
        dragging="pans"
        onPan={(step) => changeView((old) => panned(old ?? home, step, size))}
        onZoom={(factor, around) => changeView((old) => zoomed(old ?? home, factor, size, around))}
        tools={tools}
        onFit={() => changeView(() => undefined)}
        onPick={onPick && ((drag) => onPick(drag, projecting(projectionOf(view, size))))}
      >
        <canvas ref={canvas} />
      </Surface>
      {remark && <small className="omission">{remark}</small>}
    </div>
  );
}
