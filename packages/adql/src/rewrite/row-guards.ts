import { operandsOf, operation, traitsOf } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import type { Rewrite } from './rewriter';

// A table's definition may hide rows with a condition, the guard, that is declared to cost next to
// nothing. PostgreSQL tests a row's conditions from the cheapest up, so a condition of the user's
// never runs on a hidden row, where an error would give that row away.
//
// A subquery without outer references breaks this. PostgreSQL counts it as free, and runs it when
// a row first needs it, so whether it fails could show that a hidden row exists. This rewrite gives
// every such subquery a cost. LIKE has a similar leak: see `validPattern` in check/conditions.ts.

export const SUBQUERY_COSTS: Rewrite = {
  expression: (node) => (needsCost(node) ? withCost(node) : node),
  filter: (condition, clause) => (clause === 'WHERE' ? withBareExists(condition) : condition),
};

/** `x IN (subquery)` has a cost already: that of the comparison. */
function needsCost(node: Expression): boolean {
  if (node.kind === 'subquery') return node.scalar;
  return node.kind === 'operation' && node.operator === 'EXISTS';
}

function withCost(node: Expression): Expression {
  return { ...operation(node.type, 'WITH_COST', [node]), ...traitsOf(node) };
}

/**
 * Takes the cost off an EXISTS or NOT EXISTS that is a whole condition of WHERE. PostgreSQL runs
 * that once for the query or turns it into a join, so it never depends on a hidden row, and the
 * cost would rule out the join.
 */
function withBareExists(filter: Expression): Expression {
  if (filter.kind !== 'operation') return filter;
  if (filter.operator === 'AND')
    return { ...filter, operands: filter.operands.map(withBareExists) };
  const [negated] = operandsOf('NOT', filter) ?? [];
  const [inner] = operandsOf('WITH_COST', negated ?? filter) ?? [];
  if (!inner || !operandsOf('EXISTS', inner)) return filter;
  return negated ? { ...filter, operands: [inner] } : inner;
}
