import { outlineOf, shapeOf, type Outline } from './shapes';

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
  return shapes.slice(0, 100).flatMap(([kind = '', text = '']) => {
    const numbers = text
      .trim()
      .split(/[\s,]+/)
      .map(Number);
    const shape = shapeOf(kind, numbers);
    return shape ? [outlineOf(shape)] : [];
  });
}
