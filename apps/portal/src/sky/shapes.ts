import { geoCircle, geoRotation } from 'd3-geo';

export type Position = [ra: number, dec: number];
/** A line on the sky, whose pieces are great circles. */
export type Outline = Position[];

/** In degrees. */
export type Shape =
  | { readonly kind: 'circle'; readonly centre: Position; readonly radius: number }
  | { readonly kind: 'polygon'; readonly corners: readonly Position[] };

const RADIAN = Math.PI / 180;

/** A circle, box or polygon from its numbers, in the order that ADQL and STC-S share. Undefined if they make none. */
export function shapeOf(kind: string, numbers: readonly number[]): Shape | undefined {
  const [ra = 0, dec = 0, width = 0, height = 0] = numbers;
  const count = numbers.length;
  if (!numbers.every(Number.isFinite)) return undefined;
  if (kind === 'circle' && count === 3) return { kind, centre: [ra, dec], radius: width };
  if (kind === 'box' && count === 4) return boxAround([ra, dec], width, height);
  if (kind !== 'polygon' || count < 6 || count % 2 === 1) return undefined;
  const corners: Position[] = [];
  for (let i = 0; i < count; i += 2) corners.push([numbers[i] ?? 0, numbers[i + 1] ?? 0]);
  return { kind, corners };
}

/** Its sides are great circles through the ends of a cross. */
function boxAround([ra, dec]: Position, width: number, height: number): Shape {
  const x = width / 2;
  const y = Math.atan(Math.tan((height / 2) * RADIAN) * Math.cos(x * RADIAN)) / RADIAN;
  const turn = geoRotation([-ra, -dec]);
  // prettier-ignore
  const offsets: Position[] = [[x, y], [-x, y], [-x, -y], [x, -y]];
  return { kind: 'polygon', corners: offsets.map((offset) => turn.invert(offset)) };
}

/** It ends where it begins. A circle becomes a polygon of so many sides. */
export function outlineOf(shape: Shape, sides = 120): Outline {
  if (shape.kind === 'polygon') return [...shape.corners, ...shape.corners.slice(0, 1)];
  const circle = geoCircle()
    .center(shape.centre)
    .radius(shape.radius)
    .precision(360 / sides);
  return circle().coordinates[0] as Outline;
}
