import { invalid } from '@almagest/archive';
import {
  circleRegion,
  polygonRegion,
  rangeRegion,
  separation,
  type Region,
  type SkyPoint,
} from '@almagest/sky';
import type { Shape } from '../sia/shapes';

const MAX_VERTICES = 256;
/** In degrees. Between opposite points, any great circle is as short as any other. */
const LONGEST_SIDE = 179.999;

export function regionOf({ kind, numbers }: Shape): Region {
  const [a = 0, b = 0, c = 0, d = 0] = numbers;
  if (kind === 'CIRCLE') return circle(point(a, b), c);
  return kind === 'RANGE' ? range(a, b, c, d) : polygon(numbers);
}

function point(ra: number, dec: number): SkyPoint {
  if (!(Math.abs(ra) <= 720))
    throw invalid(`A right ascension must be from 0 to 360 degrees, not ${ra}.`);
  if (!(Math.abs(dec) <= 90))
    throw invalid(`A declination must be from -90 to 90 degrees, not ${dec}.`);
  return [ra, dec];
}

function circle(centre: SkyPoint, radius: number): Region {
  if (!(radius >= 0 && radius <= 180))
    throw invalid(`A radius must be from 0 to 180 degrees, not ${radius}.`);
  return circleRegion(centre, radius);
}

/** It runs eastwards from its first right ascension, across RA 0 if the second is less. */
function range(fromRa: number, toRa: number, fromDec: number, toDec: number): Region {
  const [west, south] = point(
    fromRa === -Infinity ? 0 : fromRa,
    fromDec === -Infinity ? -90 : fromDec,
  );
  const [east, north] = point(toRa === Infinity ? 360 : toRa, toDec === Infinity ? 90 : toDec);
  const width = east >= west ? Math.min(360, east - west) : (360 + ((east - west) % 360)) % 360;
  return rangeRegion(west, width, south, north);
}

function polygon(numbers: readonly number[]): Region {
  if (numbers.length > 2 * MAX_VERTICES)
    throw invalid(`A polygon may have at most ${MAX_VERTICES} vertices.`);
  const vertices = numbers.flatMap((ra, index) =>
    index % 2 === 0 ? [point(ra, numbers[index + 1] ?? NaN)] : [],
  );
  if (vertices.some((to, index) => separation(vertices.at(index - 1) ?? to, to) > LONGEST_SIDE))
    throw invalid('A side of the polygon joins opposite points of the sky, so its way is unknown.');
  return polygonRegion(vertices);
}
