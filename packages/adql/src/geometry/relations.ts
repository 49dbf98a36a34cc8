import { TOLERANCE } from '../routines/sphere';
import { sql } from '../sql/template';
import { apply } from '../tree/expressions';
import type { Expression, ToSql } from '../tree/nodes';
import { inOneFrame } from './frames';
import { boundsOf, coordinatesOf, radiusOf } from './shapes';

const DISTANCE: ToSql = (coordinates) => `adql.distance(${coordinates.join(', ')})`;

function centreDistance(a: Expression, b: Expression): Expression {
  return apply('double', DISTANCE, [...coordinatesOf(a), ...coordinatesOf(b)]);
}

export function distance(first: Expression, second: Expression): Expression {
  const points = inOneFrame(first, second);
  const operands = points.flatMap(coordinatesOf);
  return {
    ...apply('double', DISTANCE, operands),
    proximity: { points },
    meaning: { unit: 'deg', ucd: 'pos.angDistance' },
  };
}

export function contains(first: Expression, second: Expression): Expression {
  const [inner, outer] = inOneFrame(first, second);
  return asFlag(containment(inner, outer), inner, outer);
}

export function intersects(first: Expression, second: Expression): Expression {
  if (first.type === 'point') return contains(first, second);
  if (second.type === 'point') return contains(second, first);
  const [a, b] = inOneFrame(first, second);
  return asFlag(a.type === 'polygon' ? overlap(b, a) : overlap(a, b), a, b);
}

/** ADQL's relations give 0 or 1. */
export const FLAG: ToSql = ([condition]) => sql`${condition}::int4`;

function asFlag(condition: Expression, a: Expression, b: Expression): Expression {
  const flag = apply('int', FLAG, [condition]);
  if (a.type !== 'point') return flag;
  const bounds = boundsOf(b);
  return { ...flag, proximity: { points: [a, bounds], radius: radiusOf(bounds) } };
}

function test(toSql: ToSql, ...operands: Expression[]): Expression {
  return apply('boolean', toSql, operands);
}

/** How far a circle's centre lies inside a polygon; negative outside. */
function depth(circle: Expression, polygon: Expression): Expression {
  return apply('double', (parts) => `adql.depth(${parts.join(', ')})`, [
    ...coordinatesOf(circle),
    polygon,
  ]);
}

function containment(inner: Expression, outer: Expression): Expression {
  if (outer.type === 'polygon') {
    if (inner.type === 'polygon')
      return test(([a, b]) => sql`adql.polygon_in_polygon(${a}, ${b})`, inner, outer);
    if (inner.type === 'point') {
      return test(
        ([lon, lat, polygon]) => sql`adql.encloses(${polygon}, adql.vector(${lon}, ${lat}))`,
        ...coordinatesOf(inner),
        outer,
      );
    }
    return test(([d, r]) => sql`${d} >= ${r} - ${TOLERANCE}`, depth(inner, outer), radiusOf(inner));
  }
  if (inner.type === 'polygon') {
    // The polygon must keep clear of the opposite cap.
    const toSql: ToSql = ([lon, lat, r, polygon]) =>
      sql`float8larger(0, -adql.depth(${lon} + 180, - ${lat}, ${polygon})) >= 180 - ${r} - ${TOLERANCE}`;
    return test(toSql, ...coordinatesOf(outer), radiusOf(outer), inner);
  }
  const separation = centreDistance(inner, outer);
  if (inner.type === 'point')
    return test(([d, r]) => sql`${d} <= ${r} + ${TOLERANCE}`, separation, radiusOf(outer));
  const toSql: ToSql = ([d, r1, r2]) =>
    sql`float8smaller(${d} + ${r1}, 180) <= ${r2} + ${TOLERANCE}`;
  return test(toSql, separation, radiusOf(inner), radiusOf(outer));
}

/** If just one is a polygon, it is the second. */
function overlap(a: Expression, b: Expression): Expression {
  if (a.type === 'polygon') return test(([p, q]) => sql`adql.polygons_overlap(${p}, ${q})`, a, b);
  if (b.type === 'polygon')
    return test(([d, r]) => sql`${d} + ${r} >= -${TOLERANCE}`, depth(a, b), radiusOf(a));
  return test(
    ([d, r1, r2]) => sql`${d} <= ${r1} + ${r2} + ${TOLERANCE}`,
    centreDistance(a, b),
    radiusOf(a),
    radiusOf(b),
  );
}
