import type { Reporter } from '../reporter';
import { sql } from '../sql/template';
import type { Comparator } from '../syntax/tree';
import { apply, knownNumber } from '../tree/expressions';
import type { Expression, ToSql } from '../tree/nodes';
import { describeType, isInteger, isNumeric, isTime, widerType } from '../tree/types';
import { convert, numberFromText } from './conversion';

export const COMPARISONS: Readonly<Record<Comparator, ToSql>> = {
  '=': ([a, b]) => sql`${a} = ${b}`,
  '<>': ([a, b]) => sql`${a} <> ${b}`,
  '<': ([a, b]) => sql`${a} < ${b}`,
  '<=': ([a, b]) => sql`${a} <= ${b}`,
  '>': ([a, b]) => sql`${a} > ${b}`,
  '>=': ([a, b]) => sql`${a} >= ${b}`,
};

export const AND: ToSql = (conditions) => conditions.join(' AND ');
export const OR: ToSql = (conditions) => conditions.join(' OR ');

export function compare(
  left: Expression,
  operator: Comparator,
  right: Expression,
  reporter: Reporter,
): Expression {
  return apply('boolean', COMPARISONS[operator], comparable(left, right, reporter));
}

/** Converts as little as PostgreSQL needs, since a converted column cannot use its index. */
export function comparable(
  left: Expression,
  right: Expression,
  reporter: Reporter,
): [Expression, Expression] {
  const a = adapt(left, right, reporter);
  const b = adapt(right, a, reporter);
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
  return text.kind === 'literal'
    ? rounded
    : apply('double', ([x]) => sql`adql.read_number(${x})`, [text]);
}

/** Reads a value in the way that its counterpart suggests. */
function adapt(value: Expression, other: Expression, reporter: Reporter): Expression {
  if (value.type === 'text' && isTime(other.type)) return convert(value, 'timestamp', reporter);
  if (value.type === 'text' && isNumeric(other.type) && !reporter.strict) {
    return adapt(numberFromText(value, reporter), other, reporter);
  }
  if (value.kind !== 'literal') return value;
  const number = isNumeric(value.type) ? knownNumber(value) : undefined;
  // As doubles, the 0.1 in a float column and the 0.1 in a query would differ.
  if (other.type === 'float' && number !== undefined && fitsFloat(number))
    return { ...value, type: 'float' };
  const isTruthValue = /^([01]|t|f|true|false)$/i.test(value.value ?? '');
  return other.type === 'boolean' && isTruthValue ? { ...value, type: 'boolean' } : value;
}

function fitsFloat(number: number): boolean {
  const rounded = Math.fround(number);
  return Number.isFinite(rounded) && (rounded !== 0 || number === 0);
}

/** One IN for all items that need the operand in the same type. */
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
  const IN: ToSql = ([left, ...items]) => sql`${left} IN (${items.join(', ')})`;
  return apply(
    'boolean',
    OR,
    [...groups.values()].map((group) => apply('boolean', IN, group)),
  );
}
