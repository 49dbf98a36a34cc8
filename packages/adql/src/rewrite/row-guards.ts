import { operandsOf, operation, traitsOf } from '../tree/expressions';
import type { Expression } from '../tree/nodes';

// A table's definition may hide rows with a guard that claims to cost next to nothing. PostgreSQL
// tests a row's conditions from the cheapest up, so nothing that has a cost sees a hidden row.
// This file deals with the two things that could fail on such a row without a cost.

/** A subquery without outer references counts as free, and runs when a row first needs it. */
export function withCost(subquery: Expression): Expression {
  return { ...operation(subquery.type, 'WITH_COST', [subquery]), ...traitsOf(subquery) };
}

/** An EXISTS that is a whole condition never depends on a hidden row, and can become a join. */
export function withBareExists(filter: Expression): Expression {
  if (filter.kind !== 'operation') return filter;
  if (filter.operator === 'AND')
    return { ...filter, operands: filter.operands.map(withBareExists) };
  const [negated] = operandsOf('NOT', filter) ?? [];
  const [inner] = operandsOf('WITH_COST', negated ?? filter) ?? [];
  if (!inner || !operandsOf('EXISTS', inner)) return filter;
  return negated ? { ...filter, operands: [inner] } : inner;
}
