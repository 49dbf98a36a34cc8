import { readPos } from './shapes';

const RADIAN = Math.PI / 180;
const FIELD_RADIUS = 'COALESCE(s_fov, 0) / 2';

export interface Footprints {
  /** Whether `s_region` is a shape that queries can test. */
  readonly hasOutlines: boolean;
  readonly widestField: number;
}

/** A region: the test for an image that overlaps it, and a circle around it. */
interface Region {
  readonly overlaps: string;
  readonly bounds: readonly [ra: number, dec: number, radius: number];
}

/** The condition for one value of POS. */
export function positionCondition(text: string, footprints: Footprints): string {
  const {
    overlaps,
    bounds: [ra, dec, radius],
  } = readRegion(text, footprints);
  // The index knows only centres, so it is asked for all that could reach the region.
  const reach = radius + footprints.widestField;
  return reach < 180
    ? `DISTANCE(s_ra, s_dec, ${ra}, ${dec}) <= ${reach} AND ${overlaps}`
    : overlaps;
}

function readRegion(text: string, { hasOutlines }: Footprints): Region {
  const { kind, numbers } = readPos(text);
  const [a = 0, b = 0, c = 0, d = 0] = numbers;
  if (kind === 'RANGE') return range(a, b, c, d);
  const region = `${kind}(${numbers.join(', ')})`;
  const byCircle = `INTERSECTS(CIRCLE(s_ra, s_dec, ${FIELD_RADIUS}), ${region})`;
  return {
    overlaps: `${hasOutlines ? `COALESCE(INTERSECTS(s_region, ${region}), ${byCircle})` : byCircle} = 1`,
    bounds: [a, b, kind === 'CIRCLE' ? c : farthestVertex(numbers)],
  };
}

/** From the first vertex. A circle of a hemisphere or more may not hold the edges. */
function farthestVertex(numbers: readonly number[]): number {
  const [ra = 0, dec = 0, ...others] = numbers.map((degrees) => degrees * RADIAN);
  let farthest = 0;
  for (let i = 0; i < others.length; i += 2) {
    const [lon = 0, lat = 0] = others.slice(i, i + 2);
    const haversine =
      Math.sin((lat - dec) / 2) ** 2 +
      Math.cos(dec) * Math.cos(lat) * Math.sin((lon - ra) / 2) ** 2;
    farthest = Math.max(farthest, (2 * Math.asin(Math.sqrt(Math.min(1, haversine)))) / RADIAN);
  }
  return farthest < 90 ? farthest + 1e-9 : 180;
}

/** Its sides are not great circles, so it is tested against the circle around each image. */
function range(fromRa: number, toRa: number, fromDec: number, toDec: number): Region {
  const within = (value: number, least: number, most: number): number =>
    Math.min(most, Math.max(least, value));
  const [west, east] = [within(fromRa, 0, 360), within(toRa, 0, 360)];
  const [south, north] = [within(fromDec, -90, 90), within(toDec, -90, 90)];
  const half = (east - west + (east < west ? 360 : 0)) / 2;
  const gap = `(ABS(MOD(s_ra + ${900 - west - half}, 360) - 180) - ${half})`;
  const overlaps = `s_dec + ${FIELD_RADIUS} >= ${south} AND s_dec - ${FIELD_RADIUS} <= ${north}
    AND (${gap} <= 0 OR ABS(s_dec) + ${FIELD_RADIUS} >= 90
      OR ${gap} < 90 AND SIN(RADIANS(${gap})) * COS(RADIANS(s_dec)) <= SIN(RADIANS(${FIELD_RADIUS})))`;
  return { overlaps, bounds: [west + half, (south + north) / 2, half + (north - south) / 2] };
}
