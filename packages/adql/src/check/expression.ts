import type { Column, DataType, Meaning } from '../catalog';
import type { Span } from '../diagnostics';
import type { Frame } from '../geometry/frames';
import type { CheckedQuery } from './checked-query';

/** A bare NULL has no type until its place gives it one. */
export type ValueType = DataType | 'null';

export interface ValueMeaning extends Meaning {
  /** Multiplied by a bare number. IN_UNIT trusts the unit; a result does not claim it. */
  readonly scaled?: boolean | undefined;
}

/** What follows a value through aliases and subqueries. */
export interface Traits {
  readonly type: ValueType;
  readonly unicode?: boolean | undefined;
  readonly meaning?: ValueMeaning | undefined;
  /** The frame of a shape, where the query states one. */
  readonly frame?: Frame | undefined;
  /** Put into its frame on purpose, so shapes that state none are taken to share it. */
  readonly transformed?: boolean | undefined;
  /** The catalog's column, as long as the value is that column unchanged. */
  readonly source?: Column | undefined;
}

interface Node<Kind extends string> extends Traits {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Literal extends Node<'literal'> {
  /** In PostgreSQL's input syntax for the type. */
  readonly value: string | null;
}

export interface ColumnUse extends Node<'column'> {
  readonly tableAlias: string;
  readonly storedAs: string;
  readonly needsCast?: boolean | undefined;
  /** The name that the user knows it by. */
  readonly name: string;
}

export type ToSql = (operands: readonly string[]) => string;

/** Every operator, function, cast and predicate. */
export interface Application extends Node<'application'> {
  readonly toSql: ToSql;
  readonly operands: readonly Expression[];
  readonly aggregate?: boolean | undefined;
  readonly distinct?: boolean | undefined;
  readonly volatile?: boolean | undefined;
  readonly proximity?: Proximity | undefined;
}

/**
 * What the spatial index needs to know. With a radius: the value is 1 only if the two points
 * are that close. Without: the value is their distance.
 */
export interface Proximity {
  readonly points: readonly [Expression, Expression];
  readonly radius?: Expression;
}

/** A query in parentheses: a value, or the operand of IN or EXISTS. */
export interface Subquery extends Node<'subquery'> {
  readonly query: CheckedQuery;
}

export type Expression = Literal | ColumnUse | Application | Subquery;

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
