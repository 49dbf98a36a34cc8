import { convert, expectType, numberFromText } from '../coercion/conversion';
import type { Span } from '../diagnostics';
import type { Reporter } from '../reporter';
import type { Operator } from '../syntax/tree';
import { operation } from '../tree/expressions';
import { numberLiteral } from '../tree/literals';
import type { Expression } from '../tree/nodes';
import { isInteger, isNumeric, isTime } from '../tree/types';
import { meaningOfProduct, meaningOfSum } from '../units/propagation';

export function operate(
  left: Expression,
  operator: Operator,
  right: Expression,
  span: Span,
  reporter: Reporter,
): Expression {
  if (operator === '||') {
    const texts = [left, right].map((value) => expectType(value, 'text', '|| needs', reporter));
    return operation('text', '||', texts);
  }
  const additive = operator === '+' || operator === '-';
  if (additive && isTime(left.type)) return shiftTime(left, operator, right, reporter);
  if (operator === '+' && isTime(right.type)) return shiftTime(right, operator, left, reporter);

  const a = asNumber(left, operator, reporter);
  const b = asNumber(right, operator, reporter);
  // The widest types, so that no product of two columns overflows or rounds early.
  const type = isInteger(a.type) && isInteger(b.type) ? 'long' : 'double';
  if (operator === '/' && type === 'long') {
    reporter.warn(span, {
      cause: 'Dividing whole numbers drops the remainder',
      hint: 'For a fraction, write one of them with a decimal point, or multiply it by 1.0.',
    });
  }
  const operands = [a, b].map((value) => convert(value, type, reporter));
  return {
    ...operation(type, operator, operands),
    meaning: additive ? meaningOfSum(a, b) : meaningOfProduct(a, b, operator === '*' ? 1 : -1),
  };
}

export function withSign(sign: '+' | '-', operand: Expression, reporter: Reporter): Expression {
  const value = asNumber(operand, 'A sign', reporter);
  if (sign === '+') return value;
  if (value.kind === 'literal' && value.value !== null) {
    const digits = value.value.startsWith('-') ? value.value.slice(1) : `-${value.value}`;
    return value.type === 'double'
      ? { ...value, value: digits }
      : numberLiteral(digits, value.span, reporter);
  }
  const { unit, scaled } = value.meaning ?? {};
  return { ...operation(value.type, 'NEGATE', [value]), meaning: { unit, scaled } };
}

function asNumber(value: Expression, neededBy: string, reporter: Reporter): Expression {
  if (isNumeric(value.type)) return value;
  if (value.type === 'text' && !reporter.strict) return numberFromText(value, reporter);
  return expectType(value, 'double', `${neededBy} needs`, reporter);
}

/** As in Oracle, the arithmetic of times is in days. */
function shiftTime(
  time: Expression,
  sign: '+' | '-',
  other: Expression,
  reporter: Reporter,
): Expression {
  const start = convert(time, 'timestamp', reporter);
  if (sign === '-' && (isTime(other.type) || other.type === 'text')) {
    const operands = [start, convert(other, 'timestamp', reporter)];
    return { ...operation('double', 'DAYS_BETWEEN', operands), meaning: { unit: 'd' } };
  }
  const days = expectType(other, 'double', 'Shifting a time needs', reporter);
  return operation('timestamp', sign === '+' ? 'ADD_DAYS' : 'SUBTRACT_DAYS', [start, days]);
}
