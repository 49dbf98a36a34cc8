// Geometry by vector arithmetic, which shares no formula with the service. Angles are in degrees.

export type Position = readonly [lon: number, lat: number];
type Vector = number[];

// Under jest, each lookup of a global is slow.
const { abs, atan2, cos, hypot, PI, sin, tan } = Math;

const RADIANS = PI / 180;

function vector([lon, lat]: Position): Vector {
  const [a, d] = [lon * RADIANS, lat * RADIANS];
  return [cos(d) * cos(a), cos(d) * sin(a), sin(d)];
}

function dot(a: Vector, b: Vector) {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

export function separation(p: Position, q: Position) {
  const [a, b] = [vector(p), vector(q)];
  const length = (sign: number) => hypot(...a.map((value, i) => value + sign * b[i]));
  return (2 * atan2(length(-1), length(1))) / RADIANS;
}

function axesAt([lon, lat]: Position) {
  return [vector([lon + 90, 0]), vector([lon, lat + 90]), vector([lon, lat])];
}

/** The position at a distance and a bearing, north through east. */
export function travel(from: Position, distance: number, bearing: number): Position {
  const [east, north, up] = axesAt(from);
  const [d, b] = [distance * RADIANS, bearing * RADIANS];
  const [x, y, z] = up.map((u, i) => u * cos(d) + sin(d) * (east[i] * sin(b) + north[i] * cos(b)));
  return [(atan2(y, x) / RADIANS + 360) % 360, atan2(z, hypot(x, y)) / RADIANS];
}

/** Into the tangent plane, where great circles are straight. Undefined on the far side. */
function project(centre: Position, point: Position) {
  const [x, y, z] = axesAt(centre).map((axis) => dot(axis, vector(point)));
  return z > 0 ? [x / z, y / z] : undefined;
}

export function inBox(point: Position, centre: Position, width: number, height: number) {
  const [x, y] = project(centre, point) ?? [Infinity, Infinity];
  return abs(x) <= tan((width / 2) * RADIANS) && abs(y) <= tan((height / 2) * RADIANS);
}

/** By counting crossings. All vertices must be within 90° of the centre. */
export function inPolygon(point: Position, vertices: readonly Position[], centre: Position) {
  const projected = project(centre, point);
  if (!projected) return false;
  const [x, y] = projected;
  const corners = vertices.map((vertex) => project(centre, vertex) ?? []);
  const crossed = corners.filter(([x1, y1], i) => {
    const [x2, y2] = corners[(i + 1) % corners.length];
    return y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
  });
  return crossed.length % 2 === 1;
}
