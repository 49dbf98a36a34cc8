import {
  geoAzimuthalEqualAreaRaw,
  geoCentroid,
  geoDistance,
  geoInterpolate,
  geoProjection,
  type GeoProjection,
  type GeoRawProjection,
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
const MIN_SPAN = 0.0005;
/** In a wider view, a pan turns the sky about its poles, so that the equator stays level. */
const WIDEST_SLIDING_SPAN = 30;

/** d3's types declare it as a function that makes the projection, but it is the projection itself. */
const equalArea = geoAzimuthalEqualAreaRaw as unknown as Required<GeoRawProjection> &
  GeoRawProjection;

/** Hammer's: the whole sky in an ellipse, and free of distortion at the centre, so it serves at any zoom. */
function hammer(lon: number, lat: number): [number, number] {
  const [x, y] = equalArea(lon / 2, lat);
  return [2 * x, y];
}
hammer.invert = (x: number, y: number): [number, number] => {
  const [lon, lat] = equalArea.invert(x / 2, y);
  return [2 * lon, lat];
};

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

/** `margin` is how many degrees around each position must be in view too. */
export function viewAround(positions: readonly [number, number][], margin = 0): View {
  const coordinates = positions.filter(([ra, dec]) => Number.isFinite(ra + dec));
  const centre = geoCentroid({ type: 'MultiPoint', coordinates });
  const radius =
    margin +
    coordinates.reduce(
      (most, position) => Math.max(most, geoDistance(centre, position) / RADIAN),
      0,
    );
  return radius < 35 && coordinates.length > 0
    ? { ra: centre[0], dec: centre[1], span: Math.max(margin > 0 ? MIN_SPAN : 0.02, 2.4 * radius) }
    : WHOLE_SKY;
}

/** Undefined for a point beside the ellipse of the whole sky. */
function positionAt(view: View, [x, y]: Point, size: Size): [ra: number, dec: number] | undefined {
  const projection = projectionOf(view, size);
  const position = projection.invert?.([x, y]);
  return position && missBy(projection, position, [x, y]) < 1 ? position : undefined;
}

/** How many pixels from a point a position is drawn. */
function missBy(projection: GeoProjection, position: [number, number], [x, y]: Point): number {
  const [drawnX = NaN, drawnY = NaN] = projection(position) ?? [];
  return Math.hypot(drawnX - x, drawnY - y);
}

function centredOn(view: View, [ra, dec]: readonly [number, number]): View {
  return { ...view, ra: (ra + 360) % 360, dec };
}

/** The sky at the point `around` stays there, as far as it can while north stays up. */
export function zoomed(view: View, factor: number, size: Size, around?: Point): View {
  const span = Math.min(WHOLE_SKY.span, Math.max(MIN_SPAN, view.span / factor));
  const held = around && positionAt(view, around, size);
  if (!held || span === view.span) return { ...view, span };
  const towardsHeld = geoInterpolate([view.ra, view.dec], held);
  let best = centredOn({ ...view, span }, towardsHeld(1 - span / view.span));
  // That is exact only where the map is flat, so a few pans take up the rest.
  for (let round = 0; round < 4; round++) {
    const projection = projectionOf(best, size);
    const [x = NaN, y = NaN] = projection(held) ?? [];
    const next = panned(best, [around[0] - x, around[1] - y], size);
    if (missBy(projectionOf(next, size), held, around) < missBy(projection, held, around))
      best = next;
  }
  return best;
}

/** Moves the sky by so many pixels. */
export function panned(view: View, [right, down]: Point, size: Size): View {
  const centre =
    view.span <= WIDEST_SLIDING_SPAN &&
    positionAt(view, [size.width / 2 - right, size.height / 2 - down], size);
  if (centre) return centredOn(view, centre);
  const perPixel = 1 / (projectionOf(view, size).scale() * RADIAN);
  const ra = view.ra + (right * perPixel) / Math.max(0.05, Math.cos(view.dec * RADIAN));
  return centredOn(view, [ra % 360, Math.min(90, Math.max(-90, view.dec + down * perPixel))]);
}
