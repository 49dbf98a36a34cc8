import { quoted, type Span } from '../diagnostics';
import type { Reporter } from '../reporter';
import { literal } from './expressions';
import type { Expression, Literal } from './nodes';

/** Shared with the SQL that reads numbers from text columns. */
export const NUMBER_PATTERN = '^[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$';

const NUMBER = new RegExp(NUMBER_PATTERN);

export function isNumberText(text: string): boolean {
  return NUMBER.test(text.trim());
}

/** A number in the narrowest of int, long and double that holds it. */
export function numberLiteral(digits: string, span: Span, reporter: Reporter): Literal {
  if (/^[+-]?\d{1,40}$/.test(digits)) {
    const whole = BigInt(digits);
    if (BigInt.asIntN(32, whole) === whole) return { ...literal('int', String(whole)), span };
    if (BigInt.asIntN(64, whole) === whole) return { ...literal('long', String(whole)), span };
  }
  const value = Number(digits);
  if (!Number.isFinite(value)) reporter.fail(span, `The number ${quoted(digits)} is too large`);
  return { ...literal('double', String(value)), span };
}

/** The text of an argument that must be a literal, such as a frame or a unit. */
export function knownText(value: Expression, what: string, reporter: Reporter): string {
  if (value.kind === 'literal' && value.type === 'text' && value.value !== null) return value.value;
  return reporter.fail(value.span, `${what} must be text in single quotes`);
}
