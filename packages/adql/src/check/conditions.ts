import { comparable, compare, memberOf } from '../coercion/comparison';
import { expectType } from '../coercion/conversion';
import type { Condition, InQuery, Like, Value } from '../syntax/tree';
import { literal, operation } from '../tree/expressions';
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
      return operation('boolean', condition.operator, operands);
    }
    case 'not':
      return operation('boolean', 'NOT', [checkCondition(condition.operand, scope)]);
    case 'comparison':
      return compare(
        checkValue(condition.left, scope),
        condition.operator,
        checkValue(condition.right, scope),
        reporter,
      );
    case 'between': {
      const operand = checkValue(condition.operand, scope);
      return operation('boolean', 'AND', [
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
      return operation('boolean', 'IS_NULL', [checkValue(condition.operand, scope)]);
    case 'exists': {
      const query = asSubquery(scope.context.checkQuery(condition.query, scope.context, scope));
      return operation('boolean', 'EXISTS', [query]);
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
  return operation('boolean', 'IN_QUERY', [left, asSubquery(query)]);
}

function checkLike({ operand, pattern, escape, ignoreCase }: Like, scope: Scope): Expression {
  const keyword = ignoreCase ? 'ILIKE' : 'LIKE';
  const asText = (value: Value): Expression =>
    expectType(checkValue(value, scope), 'text', `${keyword} needs`, scope.context.reporter);
  // Without ESCAPE '', PostgreSQL would take a backslash for the escape character.
  const escapeCharacter = literal('text', escape?.text ?? '');
  const operands = [
    asText(operand),
    escape ? validPattern(asText(pattern), escapeCharacter) : asText(pattern),
    escapeCharacter,
  ];
  return operation('boolean', keyword, operands);
}

/**
 * A pattern that ends with its escape character makes LIKE fail, but only for some values. An
 * index and the planner's statistics try LIKE on the values of hidden rows too, so that error
 * would tell something about them. Checking the pattern first makes it fail whatever the rows are.
 */
function validPattern(pattern: Expression, escape: Expression): Expression {
  return operation('text', 'VALID_PATTERN', [pattern, escape]);
}

function asTruth(value: Expression, { context: { reporter } }: Scope): Expression {
  if (value.type === 'boolean') return value;
  // CONTAINS and INTERSECTS give 0 or 1, and people leave out the comparison.
  const isComputed = value.kind !== 'literal' && value.kind !== 'column';
  if ((isComputed && value.type === 'int') || value.type === 'null')
    return compare(value, '=', literal('int', '1'), reporter);
  return reporter.fail(
    value.span,
    `Expected a condition but found ${describeType(value.type)}`,
    'Compare it with something.',
  );
}
