import {
  geoAzimuthalEqualAreaRaw,
  geoCentroid,
  geoDistance,
  geoProjection,
  type GeoProjection,
} from 'd3-geo';
import type { Point } from '../canvas/picking';
import type { Size } from '../site/use-size';

const RADIAN = Math.PI / 180;

export interface View {
  readonly ra: number;
  readonly dec: number;
  /** How many degrees fit across the map's shorter side, at its centre. */
  readonly span: number;
}

export type Project = (position: [ra: number, dec: number]) => Point;

export const WHOLE_SKY: View = { ra: 180, dec: 0, span: 175 };
const MIN_SPAN = 0.002;

/** Hammer's: the whole sky in an ellipse, and free of distortion at the centre, so it serves at any zoom. */
function hammer(lon: number, lat: number): [number, number] {
  const [x, y] = (geoAzimuthalEqualAreaRaw as unknown as typeof hammer)(lon / 2, lat);
  return [2 * x, y];
}

/** North is up and east is left. */
export function projectionOf({ ra, dec, span }: View, { width, height }: Size): GeoProjection {
  const side = Math.min(height, span > 90 ? width / 2 : width);
  return geoProjection(hammer)
    .rotate([-ra, -dec])
    .reflectX(true)
    .scale(side / (span * RADIAN))
    .translate([width / 2, height / 2])
    .clipExtent([
      [0, 0],
      [width, height],
    ]);
}

export function viewAround(positions: readonly [number, number][]): View {
  const coordinates = positions.filter(([ra, dec]) => Number.isFinite(ra + dec));
  const centre = geoCentroid({ type: 'MultiPoint', coordinates });
  const radius = coordinates.reduce(
    (most, position) => Math.max(most, geoDistance(centre, position) / RADIAN),
    0,
  );
  return radius < 35 && coordinates.length > 0
    ? { ra: centre[0], dec: centre[1], span: Math.max(0.02, 2.4 * radius) }
    : WHOLE_SKY;
}

export function zoomed(view: View, factor: number): View {
  return { ...view, span: Math.min(WHOLE_SKY.span, Math.max(MIN_SPAN, view.span / factor)) };
}

/** Moves the sky by so many pixels. */
export function panned(view: View, [right, down]: Point, size: Size): View {
  const perPixel = 1 / (projectionOf(view, size).scale() * RADIAN);
  const ra = view.ra + (right * perPixel) / Math.max(0.05, Math.cos(view.dec * RADIAN));
  return {
    ...view,
    ra: (ra + 360) % 360,
    dec: Math.min(90, Math.max(-90, view.dec + down * perPixel)),
  };
}
