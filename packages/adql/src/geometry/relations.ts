import { operation } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import type { GeometryOperator } from '../tree/operators';
import { inOneFrame } from './frames';
import { coordinatesOf, radiusOf } from './shapes';

// DISTANCE, CONTAINS and INTERSECTS. Each pair of shapes has its own exact test.

export function distance(first: Expression, second: Expression): Expression {
  const [a, b] = inOneFrame(first, second);
  return { ...separation(a, b), meaning: { unit: 'deg', ucd: 'pos.angDistance' } };
}

export function contains(first: Expression, second: Expression): Expression {
  const [inner, outer] = inOneFrame(first, second);
  const condition = outer.type === 'polygon' ? inPolygon(inner, outer) : inCircle(inner, outer);
  return operation('int', 'ONE_IF', [condition]);
}

export function intersects(first: Expression, second: Expression): Expression {
  if (first.type === 'point') return contains(first, second);
  if (second.type === 'point') return contains(second, first);
  const [a, b] = inOneFrame(first, second);
  return operation('int', 'ONE_IF', [a.type === 'polygon' ? overlap(b, a) : overlap(a, b)]);
}

function test(operator: GeometryOperator, ...operands: Expression[]): Expression {
  return operation('boolean', operator, operands);
}

/** The angle between two points, or between the centres of circles. */
function separation(a: Expression, b: Expression): Expression {
  return operation('double', 'DISTANCE', [...coordinatesOf(a), ...coordinatesOf(b)]);
}

/** How far a circle's centre lies inside a polygon; negative outside. */
function depth(circle: Expression, polygon: Expression): Expression {
  return operation('double', 'DEPTH', [...coordinatesOf(circle), polygon]);
}

function inPolygon(inner: Expression, polygon: Expression): Expression {
  if (inner.type === 'polygon') return test('POLYGON_IN_POLYGON', inner, polygon);
  if (inner.type === 'point') return test('POINT_IN_POLYGON', ...coordinatesOf(inner), polygon);
  return test('CIRCLE_IN_POLYGON', depth(inner, polygon), radiusOf(inner));
}

function inCircle(inner: Expression, circle: Expression): Expression {
  const radius = radiusOf(circle);
  if (inner.type === 'polygon')
    return test('POLYGON_IN_CIRCLE', ...coordinatesOf(circle), radius, inner);
  if (inner.type === 'point') return test('POINT_IN_CIRCLE', separation(inner, circle), radius);
  return test('CIRCLE_IN_CIRCLE', separation(inner, circle), radiusOf(inner), radius);
}

/** If only one of the shapes is a polygon, it must be `b`. */
function overlap(a: Expression, b: Expression): Expression {
  if (a.type === 'polygon') return test('POLYGONS_OVERLAP', a, b);
  if (b.type === 'polygon') return test('CIRCLE_OVERLAPS_POLYGON', depth(a, b), radiusOf(a));
  return test('CIRCLES_OVERLAP', separation(a, b), radiusOf(a), radiusOf(b));
}
