import { AND, COMPARISONS, OR } from '../coercion/comparison';
import { FLAG } from '../geometry/relations';
import { coordinatesOf } from '../geometry/shapes';
import { quoteIdentifier } from '../sql/quote';
import { sql } from '../sql/template';
import { apply, findNode, knownNumber, operandsOf } from '../tree/expressions';
import type { Expression, Proximity } from '../tree/nodes';

// pgSphere only narrows the search. It is asked for a slightly larger circle, and the exact test
// decides, so a query selects the same rows with the index and without.

function indexedPoint(lon: string | undefined, lat: string | undefined): string {
  return sql`spoint(radians(${lon}), radians(${lat}))`;
}

/** The expression for the GiST index that translated queries use on a pair of columns. */
export function spatialIndexExpression(lonColumn: string, latColumn: string): string {
  return indexedPoint(quoteIdentifier(lonColumn), quoteIdentifier(latColumn));
}

/** Adds conditions that the index can answer, wherever the filter being true implies them. */
export function withIndexConditions(filter: Expression): Expression {
  if (filter.kind !== 'application') return filter;
  if (filter.toSql === AND || filter.toSql === OR)
    return { ...filter, operands: filter.operands.map(withIndexConditions) };

  const [left, right] = filter.operands;
  if (!left || !right) return filter;
  switch (filter.toSql) {
    case COMPARISONS['=']:
      return whereFlag(left, right, 1) ?? whereFlag(right, left, 1) ?? filter;
    case COMPARISONS['<']:
      return whereFlag(right, left, 0) ?? whereCloser(filter, left, right);
    case COMPARISONS['>']:
      return whereFlag(left, right, 0) ?? whereCloser(filter, right, left);
    case COMPARISONS['<=']:
      return whereCloser(filter, left, right);
    case COMPARISONS['>=']:
      return whereCloser(filter, right, left);
    default:
      return filter;
  }
}

/** For `CONTAINS(…) = 1` and `CONTAINS(…) > 0`. */
function whereFlag(flag: Expression, other: Expression, expected: number): Expression | undefined {
  const [condition] = operandsOf(FLAG, flag) ?? [];
  if (!condition || knownNumber(other) !== expected || flag.kind !== 'application')
    return undefined;
  return flag.proximity?.radius
    ? narrowed(condition, flag.proximity, flag.proximity.radius)
    : condition;
}

/** For `DISTANCE(…) < radius`. */
function whereCloser(filter: Expression, distance: Expression, radius: Expression): Expression {
  const proximity = distance.kind === 'application' ? distance.proximity : undefined;
  return proximity && !proximity.radius ? narrowed(filter, proximity, radius) : filter;
}

/** Either point may be the indexed one: the planner takes the condition that serves it best. */
function narrowed(
  exact: Expression,
  { points: [a, b] }: Proximity,
  radius: Expression,
): Expression {
  const conditions = [near(a, b, radius), near(b, a, radius)].filter(
    (condition) => condition !== undefined,
  );
  return apply('boolean', AND, [...conditions, exact]);
}

function near(indexed: Expression, centre: Expression, radius: Expression): Expression | undefined {
  const position = coordinatesOf(indexed);
  if (!position.every(isStored)) return undefined;
  const operands = [...position, ...coordinatesOf(centre), radius];
  const changes = (node: Expression): boolean =>
    node.kind === 'application' && node.volatile === true;
  if (operands.some((operand) => findNode(operand, changes))) return undefined;
  return apply(
    'boolean',
    ([lon, lat, ...circle]) => {
      // pgSphere's circles stop at 90°, so a larger one is covered by two. The second is
      // otherwise NULL, and drops out of the plan.
      const caps = ['near_cap', 'far_cap'].map(
        (cap) => `${indexedPoint(lon, lat)} <@ adql.${cap}(${circle.join(', ')})`,
      );
      return caps.join(' OR ');
    },
    operands,
  );
}

/** A column, perhaps cast or subscripted. */
function isStored(coordinate: Expression): boolean {
  if (coordinate.kind !== 'application') return coordinate.kind === 'column';
  return coordinate.operands.length === 1 && coordinate.operands[0]?.kind === 'column';
}
