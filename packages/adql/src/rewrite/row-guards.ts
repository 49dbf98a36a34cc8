import { AND } from '../coercion/comparison';
import { sql } from '../sql/template';
import { apply, operandsOf, traitsOf } from '../tree/expressions';
import type { Expression, ToSql } from '../tree/nodes';

// A table's definition may hide rows with a guard that claims to cost next to nothing. PostgreSQL
// tests a row's conditions from the cheapest up, so nothing that has a cost sees a hidden row.
// This file deals with the two things that could fail on such a row without a cost.

export const NOT: ToSql = ([condition]) => sql`NOT ${condition}`;
export const EXISTS: ToSql = ([rows]) => sql`EXISTS ${rows}`;
const WITH_COST: ToSql = ([value]) => sql`adql.with_cost(${value})`;

/** A subquery without outer references counts as free, and runs when a row first needs it. */
export function withCost(subquery: Expression): Expression {
  return { ...apply(subquery.type, WITH_COST, [subquery]), ...traitsOf(subquery) };
}

/** An EXISTS that is a whole condition never depends on a hidden row, and can become a join. */
export function withBareExists(filter: Expression): Expression {
  if (filter.kind !== 'application') return filter;
  if (filter.toSql === AND) return { ...filter, operands: filter.operands.map(withBareExists) };
  const [negated] = operandsOf(NOT, filter) ?? [];
  const [inner] = operandsOf(WITH_COST, negated ?? filter) ?? [];
  if (!inner || !operandsOf(EXISTS, inner)) return filter;
  return negated ? { ...filter, operands: [inner] } : inner;
}

/**
 * An index and the planner's statistics try LIKE on hidden values too, and a pattern that ends
 * with its escape character fails only for some values. This makes it fail for all.
 */
export function wholePattern(pattern: Expression, escape: Expression): Expression {
  return apply('text', ([x, y]) => sql`adql.whole_pattern(${x}, ${y})`, [pattern, escape]);
}
