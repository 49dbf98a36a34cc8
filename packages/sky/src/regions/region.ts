import { cos, sin, wrapTo360 } from '../angles';
import { reversed, rotate, toPole } from '../rotation';
import { cross, dot, separation, toPoint, toVector, type SkyPoint, type Vector } from '../sphere';

/** A line on the sky, from share 0 to share 1. */
export type Path = (share: number) => SkyPoint;

/** A part of the sky, in ICRS degrees. */
export interface Region {
  /** Together they are its edge. None is longer than half a great circle, or turns by more than 90°. */
  readonly edges: readonly Path[];
  contains(point: SkyPoint): boolean;
}

const QUARTERS = [0, 1, 2, 3];

export function circleRegion(centre: SkyPoint, radius: number): Region {
  const fromPole = reversed(toPole(centre, 0));
  const [across, up] = [sin(radius), cos(radius)];
  return {
    edges: QUARTERS.map((quarter) => (share) => {
      const angle = 90 * (quarter + share);
      return toPoint(rotate(fromPole, [across * cos(angle), across * sin(angle), up]));
    }),
    contains: (point) => separation(centre, point) <= radius,
  };
}

/** Between two parallels, and from the longitude `west` eastwards for `width` degrees. */
export function rangeRegion(west: number, width: number, south: number, north: number): Region {
  const parallels = [south, north].flatMap((latitude) =>
    QUARTERS.map((quarter): Path => (share) => [west + (width * (quarter + share)) / 4, latitude]),
  );
  const meridians = [west, west + width].map((longitude): Path => (share) => [
    longitude,
    south + share * (north - south),
  ]);
  return {
    edges: [...parallels, ...meridians],
    contains: ([longitude, latitude]) =>
      latitude >= south && latitude <= north && wrapTo360(longitude - west) <= width,
  };
}

/** The smaller area that great circles between the vertices enclose. No two neighbours may be opposite. */
export function polygonRegion(vertices: readonly SkyPoint[]): Region {
  const corners = vertices.map(toVector);
  const sides = corners.map((to, index) => [corners.at(index - 1) ?? to, to] as const);
  return {
    edges: sides.map(
      ([from, to]) =>
        (share) =>
          toPoint(plus(from, minus(to, from), share)),
    ),
    contains: (point) => {
      // The triangles from the opposite point to each side add up to the area that does not hold the
      // point. If that is more than half of the sphere, the point is in the smaller area.
      const here = toVector(point);
      const area = sides.reduce((sum, [from, to]) => {
        const [a, b] = [minus(from, here), minus(to, here)];
        return sum + 2 * Math.atan2(dot(here, cross(a, b)), dot(a, b));
      }, 0);
      return Math.abs(area) > 2 * Math.PI;
    },
  };
}

function plus(a: Vector, b: Vector, factor: number): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

function minus(a: Vector, b: Vector): Vector {
  return plus(a, b, -1);
}
