import { spanning } from '../diagnostics';
import type { Cursor } from './cursor';
import type { Condition, Expression, StringLiteral, Value } from './tree';
import { asCondition, asValue, parseOperations, parseValue } from './values';

// A parenthesis may open a condition or a value, and only its end shows which. So both are
// parsed as one kind of expression, and each place then insists on the kind that it needs.

const COMPARATORS = ['=', '<>', '<', '<=', '>', '>='] as const;

export function parseCondition(cursor: Cursor): Condition {
  return asCondition(cursor, parseExpression(cursor));
}

/** expression = conjunction { OR conjunction } */
export function parseExpression(cursor: Cursor): Expression {
  return parseLogical(cursor, 'OR', parseConjunction);
}

/** conjunction = negation { AND negation } */
function parseConjunction(cursor: Cursor): Expression {
  return parseLogical(cursor, 'AND', parseNegation);
}

function parseLogical(
  cursor: Cursor,
  operator: 'AND' | 'OR',
  parseOperand: (cursor: Cursor) => Expression,
): Expression {
  const start = cursor.peek();
  const first = parseOperand(cursor);
  if (!cursor.at(operator)) return first;
  const operands = [asCondition(cursor, first)];
  while (cursor.accept(operator)) operands.push(asCondition(cursor, parseOperand(cursor)));
  return { kind: 'logical', operator, operands, span: cursor.since(start) };
}

/** negation = NOT negation | EXISTS subquery | predicate */
function parseNegation(cursor: Cursor): Expression {
  const start = cursor.peek();
  if (cursor.accept('NOT')) {
    if (cursor.at('NOT')) cursor.extension('NOT NOT');
    const operand = asCondition(
      cursor,
      cursor.nested(() => parseNegation(cursor)),
    );
    return { kind: 'not', operand, span: cursor.since(start) };
  }
  if (cursor.at('EXISTS', '(')) {
    cursor.next();
    return { kind: 'exists', query: cursor.rules.subquery(cursor), span: cursor.since(start) };
  }
  return parsePredicate(cursor);
}

/** predicate = value [ comparator value | IS [ NOT ] NULL | [ NOT ] ( between | in | like ) ] */
function parsePredicate(cursor: Cursor): Expression {
  const first = parseOperations(cursor);

  const operator = cursor.acceptOneOf(COMPARATORS);
  if (operator) {
    if (cursor.at('=')) cursor.expected('a value', 'Equality is written with a single =.');
    const left = asValue(cursor, first);
    const right = parseValue(cursor);
    return { kind: 'comparison', operator, left, right, span: spanning(left.span, right.span) };
  }

  if (cursor.accept('IS')) {
    const operand = asValue(cursor, first);
    if (operand.kind !== 'column') cursor.extension('IS NULL on an expression', operand.span);
    const negated = cursor.accept('NOT');
    cursor.expect('NULL');
    return negatedIf(negated, { kind: 'is-null', operand, span: cursor.since(operand) });
  }

  const negated = cursor.accept('NOT');
  const keyword = cursor.acceptOneOf(['BETWEEN', 'IN', 'LIKE', 'ILIKE']);
  switch (keyword) {
    case 'BETWEEN':
      return negatedIf(negated, parseBetween(cursor, asValue(cursor, first)));
    case 'IN':
      return negatedIf(negated, parseIn(cursor, asValue(cursor, first)));
    case 'LIKE':
    case 'ILIKE':
      return negatedIf(negated, parseLike(cursor, asValue(cursor, first), keyword === 'ILIKE'));
    case undefined:
      return negated ? cursor.expected('BETWEEN, IN or LIKE') : first;
  }
}

function negatedIf(negated: boolean, operand: Condition): Condition {
  return negated ? { kind: 'not', operand, span: operand.span } : operand;
}

/** between = BETWEEN value AND value */
function parseBetween(cursor: Cursor, operand: Value): Condition {
  const low = parseValue(cursor);
  cursor.expect('AND');
  const high = parseValue(cursor);
  return { kind: 'between', operand, low, high, span: cursor.since(operand) };
}

/** in = IN ( subquery | "(" value { , value } ")" ) */
function parseIn(cursor: Cursor, operand: Value): Condition {
  if (cursor.atSubquery()) {
    return {
      kind: 'in-query',
      operand,
      query: cursor.rules.subquery(cursor),
      span: cursor.since(operand),
    };
  }
  const list = cursor.parenthesized(() => cursor.list(parseValue));
  return { kind: 'in-list', operand, list, span: cursor.since(operand) };
}

/** like = ( LIKE | ILIKE ) value [ ESCAPE string ] */
function parseLike(cursor: Cursor, operand: Value, ignoreCase: boolean): Condition {
  const pattern = parseValue(cursor);
  let escape: StringLiteral | undefined;
  if (cursor.at('ESCAPE')) {
    cursor.extension('ESCAPE');
    cursor.next();
    const { kind, text, span } = cursor.peek();
    if (kind !== 'string' || text.length !== 1) cursor.expected('one character in single quotes');
    cursor.next();
    escape = { kind: 'string', text, span };
  }
  return { kind: 'like', operand, pattern, ignoreCase, escape, span: cursor.since(operand) };
}
