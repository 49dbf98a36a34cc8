import type { Span } from '../diagnostics';
import type { Application, Expression, Literal, ToSql, Traits, ValueType } from './nodes';

/** For nodes that the translator adds; the checker gives the user's own their places. */
const NOWHERE: Span = { start: 0, end: 0 };

export function literal(type: ValueType, value: string | null): Literal {
  const unicode = value !== null && /\P{ASCII}/u.test(value);
  return { kind: 'literal', type, value, unicode, span: NOWHERE };
}

export function double(value: number): Literal {
  return literal('double', String(value));
}

export function apply(type: ValueType, toSql: ToSql, operands: readonly Expression[]): Application {
  const unicode = type === 'text' && operands.some((operand) => operand.unicode);
  return {
    kind: 'application',
    type,
    toSql,
    operands,
    unicode,
    span: operands[0]?.span ?? NOWHERE,
  };
}

export function traitsOf({ type, unicode, meaning, frame, transformed, source }: Traits): Traits {
  return { type, unicode, meaning, frame, transformed, source };
}

/** The operands, if the expression applies this operator. */
export function operandsOf(
  toSql: ToSql,
  expression: Expression,
): readonly Expression[] | undefined {
  const applies = expression.kind === 'application' && expression.toSql === toSql;
  return applies ? expression.operands : undefined;
}

/** The value of a numeric literal. */
export function knownNumber(expression: Expression): number | undefined {
  const known = expression.kind === 'literal' && expression.value !== null;
  return known && expression.type !== 'text' ? Number(expression.value) : undefined;
}

/** The first node, outside subqueries, that passes the test. */
export function findNode(
  root: Expression,
  test: (node: Expression) => boolean,
): Expression | undefined {
  // Operands are shared, so a plain recursion could take exponential time.
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (test(node)) return node;
    if (node.kind === 'application') for (const operand of node.operands) nodes.add(operand);
  }
  return undefined;
}

export function isAggregate(node: Expression): boolean {
  return node.kind === 'application' && node.aggregate === true;
}

export function isConstant(expression: Expression): boolean {
  return !findNode(expression, (node) => node.kind === 'column' || node.kind === 'subquery');
}

/** An argument that the signature guarantees. */
export function nth<T>(items: readonly T[], index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`Argument ${index + 1} is missing`);
  return item;
}

/** Stands in for an unknown name, so that the check can go on. */
export const UNKNOWN = literal('null', null);
