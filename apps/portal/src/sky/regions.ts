import { geoCircle, geoRotation } from 'd3-geo';

export type Outline = [ra: number, dec: number][];

const RADIAN = Math.PI / 180;
const SHAPE = /\b(circle|box|polygon)\s*\(\s*(?:'(?:icrs|j2000|fk5)?'\s*,)?([\d\s.,e+-]+)\)/gi;
const CONE =
  /\bdistance\s*\([^(),]+,[^(),]+,([\d\s.,e+-]+)\)\s*<=?\s*([\d.]+(?:e-?\d+)?)(?![\d.]|\s*[*/])/gi;

/** The closed outlines of the shapes that a query states in plain numbers. */
export function regionsIn(query: string): Outline[] {
  const shapes = [
    ...[...query.matchAll(SHAPE)].map(([, kind = '', numbers = '']) => [
      kind.toLowerCase(),
      numbers,
    ]),
    ...[...query.matchAll(CONE)].map(([, centre = '', radius = '']) => [
      'circle',
      `${centre} ${radius}`,
    ]),
  ];
  return shapes.slice(0, 100).flatMap(([kind, text = '']) => {
    const numbers = text
      .trim()
      .split(/[\s,]+/)
      .map(Number);
    return numbers.every(Number.isFinite) ? [outlineOf(kind, numbers)] : [];
  });
}

function outlineOf(kind: string | undefined, numbers: readonly number[]): Outline {
  const [ra = 0, dec = 0, width = 0, height = 0] = numbers;
  if (kind === 'circle')
    return geoCircle().center([ra, dec]).radius(width).precision(3)().coordinates[0] as Outline;
  const corners: Outline = [];
  if (kind === 'box') {
    // Its sides are great circles through the ends of a cross.
    const [x, y] = [
      width / 2,
      Math.atan(Math.tan((height / 2) * RADIAN) * Math.cos((width / 2) * RADIAN)) / RADIAN,
    ];
    const turn = geoRotation([-ra, -dec]);
    corners.push(
      turn.invert([x, y]),
      turn.invert([-x, y]),
      turn.invert([-x, -y]),
      turn.invert([x, -y]),
    );
  } else
    for (let i = 0; i + 1 < numbers.length; i += 2)
      corners.push([numbers[i] ?? 0, numbers[i + 1] ?? 0]);
  return [...corners, ...corners.slice(0, 1)];
}
