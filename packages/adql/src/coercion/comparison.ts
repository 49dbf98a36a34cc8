import type { Reporter } from '../reporter';
import type { Comparator } from '../syntax/tree';
import { knownNumber, operation } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { describeType, isInteger, isNumeric, isTime, widerType } from '../tree/types';
import { convert, numberFromText } from './conversion';

export function compare(
  left: Expression,
  operator: Comparator,
  right: Expression,
  reporter: Reporter,
): Expression {
  const operands = comparable(left, right, reporter);
  const isOrdering = /^[<>]=?$/.test(operator);
  const numeral = isOrdering && operands.find(isNumeralText);
  if (numeral)
    reporter.warn(numeral.span, {
      cause: "Text is compared letter by letter, so '9' comes after '10', and '-' after '+'",
      hint: 'Write a number without quotes, and a time of day like 09:30. For angles, use a column in degrees.',
    });
  const isDayAlone = right.kind === 'literal' && /^\d{4}-\d\d-\d\d$/.test(right.value ?? '');
  if (left.type === 'timestamp' && isDayAlone && ['<=', '='].includes(operator))
    reporter.warn(right.span, {
      cause: 'A date alone means its first moment, so the rest of that day is left out',
      hint: 'To include it, compare with < and the next day.',
    });
  return operation('boolean', operator, operands);
}

/** Text that is meant as a quantity, and lacks the fixed width that would make its order right. */
function isNumeralText(value: Expression): boolean {
  const text = value.kind === 'literal' && value.type === 'text' ? value.value : null;
  return /^([+-]\d|\d:\d|[\d.]+$)/.test(text ?? '');
}

/**
 * Two values in types that PostgreSQL can compare. It converts as little as it can, since a
 * converted column cannot use its index.
 */
export function comparable(
  left: Expression,
  right: Expression,
  reporter: Reporter,
): [Expression, Expression] {
  const a = readLike(left, right, reporter);
  const b = readLike(right, a, reporter);
  const type = widerType(a.type, b.type);
  if (!type) {
    reporter.fail(
      right.span,
      `Cannot compare ${describeType(left.type)} with ${describeType(right.type)}`,
    );
  }
  const comparedNatively = [isInteger, isTime].some((isKind) => isKind(a.type) && isKind(b.type));
  if (comparedNatively) return [a, b];
  // Text that holds a 64-bit id must be compared digit for digit.
  if (type === 'double' && left.type === 'text' && right.type === 'long')
    return [exactNumber(left, a), b];
  if (type === 'double' && right.type === 'text' && left.type === 'long')
    return [a, exactNumber(right, b)];
  return [convert(a, type, reporter), convert(b, type, reporter)];
}

function exactNumber(text: Expression, rounded: Expression): Expression {
  return text.kind === 'literal' ? rounded : operation('double', 'NUMBER_OR_NULL', [text]);
}

/** Reads text or a literal as the type of what it is compared with: '2020-01-01' as a time. */
function readLike(value: Expression, other: Expression, reporter: Reporter): Expression {
  if (value.type === 'text' && isTime(other.type)) return convert(value, 'timestamp', reporter);
  if (value.type === 'text' && isNumeric(other.type) && !reporter.strict) {
    return readLike(numberFromText(value, reporter), other, reporter);
  }
  if (value.kind !== 'literal') return value;
  const number = isNumeric(value.type) ? knownNumber(value) : undefined;
  // Compared as doubles, a float column's 0.1 would not equal the query's 0.1.
  if (other.type === 'float' && number !== undefined && fitsFloat(number))
    return { ...value, type: 'float' };
  const isTruthValue = /^([01]|t|f|true|false)$/i.test(value.value ?? '');
  return other.type === 'boolean' && isTruthValue ? { ...value, type: 'boolean' } : value;
}

function fitsFloat(number: number): boolean {
  const rounded = Math.fround(number);
  return Number.isFinite(rounded) && (rounded !== 0 || number === 0);
}

/**
 * `operand IN (list)`. Items of different types need the operand converted differently, so each
 * type gets an IN of its own.
 */
export function memberOf(
  operand: Expression,
  list: readonly Expression[],
  reporter: Reporter,
): Expression {
  const groups = new Map<string, Expression[]>();
  for (const item of list) {
    const [left, right] = comparable(operand, item, reporter);
    const key = `${left.type} ${right.type}`;
    const group = groups.get(key);
    if (group) group.push(right);
    else groups.set(key, [left, right]);
  }
  const tests = [...groups.values()].map((group) => operation('boolean', 'IN_LIST', group));
  return operation('boolean', 'OR', tests);
}
