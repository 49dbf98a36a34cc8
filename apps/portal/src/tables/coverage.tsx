import { geoPath, type GeoProjection } from 'd3-geo';
import { useCallback, useEffect, useRef, type ReactNode } from 'react';
import type { Holding, SkyCell } from '../../contract/statistics';
import { cleared, useSize } from '../site/use-size';
import { SkyMap, type Painter } from '../sky/sky-map';
import { projectionOf, WHOLE_SKY } from '../sky/view';

interface Props {
  readonly coverage: NonNullable<Holding['coverage']>;
}

export function CoverageMap({ coverage }: Props): ReactNode {
  const paint: Painter = useCallback(
    (context, _, projection) => paintCells(context, projection, coverage),
    [coverage],
  );
  return <SkyMap label="Sky coverage" home={WHOLE_SKY} paint={paint} />;
}

/** A small picture of the whole sky. */
export function CoverageThumbnail({ coverage }: Props): ReactNode {
  const [watch, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const context = cleared(canvas.current, size);
    if (!context) return;
    const projection = projectionOf(WHOLE_SKY, size);
    context.fillStyle = '#0a0f1c';
    context.beginPath();
    geoPath(projection, context)({ type: 'Sphere' });
    context.fill();
    paintCells(context, projection, coverage);
  }, [size, coverage]);
  const { cells, degrees } = coverage;
  const label = `Sky coverage: ${cells.length} cells of ${degrees}° have rows`;
  return (
    <div ref={watch} className="thumbnail" role="img" aria-label={label} title={label}>
      <canvas ref={canvas} />
    </div>
  );
}

function paintCells(
  context: CanvasRenderingContext2D,
  projection: GeoProjection,
  { cells, degrees }: Props['coverage'],
): void {
  const density = ([, dec, rows]: SkyCell): number =>
    rows / Math.max(0.03, Math.cos(((dec + degrees / 2) * Math.PI) / 180));
  const densest = Math.max(...cells.map(density));
  const path = geoPath(projection, context);
  context.fillStyle = '#f59e2b';
  for (const cell of cells) {
    const [west, dec] = cell;
    const [east, north] = [west + degrees, Math.min(89.99, dec + degrees)];
    const south = Math.min(89.9, Math.max(-89.99, dec));
    context.globalAlpha = 0.3 + 0.7 * Math.sqrt(density(cell) / densest);
    context.beginPath();
    // prettier-ignore
    const outline = [[west, south], [west, north], [east, north], [east, south], [west, south]];
    path({ type: 'Polygon', coordinates: [outline] });
    context.fill();
  }
}
