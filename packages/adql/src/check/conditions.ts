import { AND, comparable, compare, memberOf, OR } from '../coercion/comparison';
import { expectType } from '../coercion/conversion';
import { EXISTS, NOT, wholePattern, withCost } from '../rewrite/row-guards';
import { sql } from '../sql/template';
import type { Condition, InQuery, Like, Value } from '../syntax/tree';
import { apply, literal } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { describeType } from '../tree/types';
import { withColumns } from './derived';
import type { Scope } from './scope';
import { asSubquery, checkColumnQuery, checkValue } from './values';

export function checkCondition(condition: Condition, scope: Scope): Expression {
  const { reporter } = scope.context;
  switch (condition.kind) {
    case 'logical': {
      const operands = condition.operands.map((operand) => checkCondition(operand, scope));
      return apply('boolean', condition.operator === 'AND' ? AND : OR, operands);
    }
    case 'not':
      return apply('boolean', NOT, [checkCondition(condition.operand, scope)]);
    case 'comparison':
      return compare(
        checkValue(condition.left, scope),
        condition.operator,
        checkValue(condition.right, scope),
        reporter,
      );
    case 'between': {
      const operand = checkValue(condition.operand, scope);
      return apply('boolean', AND, [
        compare(operand, '>=', checkValue(condition.low, scope), reporter),
        compare(operand, '<=', checkValue(condition.high, scope), reporter),
      ]);
    }
    case 'in-list':
      return memberOf(
        checkValue(condition.operand, scope),
        condition.list.map((item) => checkValue(item, scope)),
        reporter,
      );
    case 'in-query':
      return checkInQuery(condition, scope);
    case 'like':
      return checkLike(condition, scope);
    case 'is-null':
      return apply('boolean', ([x]) => sql`${x} IS NULL`, [checkValue(condition.operand, scope)]);
    case 'exists': {
      const query = asSubquery(scope.context.checkQuery(condition.query, scope.context, scope));
      return withCost(apply('boolean', EXISTS, [query]));
    }
    case 'truth':
      return asTruth(checkValue(condition.operand, scope), scope);
  }
}

function checkInQuery(condition: InQuery, scope: Scope): Expression {
  const { context } = scope;
  const operand = checkValue(condition.operand, scope);
  const subquery = checkColumnQuery(condition.query, scope);
  const [left, right] = comparable(operand, subquery, context.reporter);
  const query =
    right === subquery
      ? subquery.query
      : withColumns(
          subquery.query,
          context,
          (column) => comparable(operand, column, context.reporter)[1],
        );
  return apply('boolean', ([x, rows]) => sql`${x} IN ${rows}`, [left, asSubquery(query)]);
}

function checkLike({ operand, pattern, escape, ignoreCase }: Like, scope: Scope): Expression {
  const keyword = ignoreCase ? 'ILIKE' : 'LIKE';
  const asText = (value: Value): Expression =>
    expectType(checkValue(value, scope), 'text', `${keyword} needs`, scope.context.reporter);
  // Without ESCAPE '', PostgreSQL would treat a backslash as one.
  const mark = literal('text', escape?.text ?? '');
  const operands = [
    asText(operand),
    escape ? wholePattern(asText(pattern), mark) : asText(pattern),
    mark,
  ];
  return apply('boolean', ([x, y, z]) => sql`${x} ${keyword} ${y} ESCAPE ${z}`, operands);
}

function asTruth(value: Expression, { context: { reporter } }: Scope): Expression {
  if (value.type === 'boolean') return value;
  // CONTAINS and INTERSECTS give 0 or 1, and people leave out the comparison.
  const isFlag = value.kind === 'application' && value.type === 'int';
  if (isFlag || value.type === 'null') return compare(value, '=', literal('int', '1'), reporter);
  return reporter.fail(
    value.span,
    `Expected a condition but found ${describeType(value.type)}`,
    'Compare it with something.',
  );
}
