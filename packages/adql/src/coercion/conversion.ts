import type { DataType } from '../catalog';
import { quoted } from '../diagnostics';
import type { Reporter } from '../reporter';
import { normalizeIsoTime } from '../time/iso-time';
import { literal, operation } from '../tree/expressions';
import { isNumberText, numberLiteral } from '../tree/literals';
import type { Expression, ValueType } from '../tree/nodes';
import { describeType, isNumeric, isTime, widerType } from '../tree/types';

/** Whether a value can stand where a type is wanted. KOA's dialect is `lenient`: text converts too. */
export function fits(from: ValueType, to: DataType, lenient: boolean): boolean {
  if (widerType(from, to) === to || (from === 'long' && to === 'int')) return true;
  if (from === 'text' && to === 'timestamp') return true;
  if (!lenient) return false;
  if (isNumeric(to)) return isNumeric(from) || from === 'text';
  return to === 'text' && (isNumeric(from) || isTime(from));
}

/** Converts a value to a type. The caller has made sure that it `fits`. */
export function convert(value: Expression, to: ValueType, reporter: Reporter): Expression {
  const { type: from, span, meaning } = value;
  if (from === to || to === 'null') return value;
  if (from === 'null') return { ...literal(to, null), span };
  if (from === 'text' && isNumeric(to) && value.kind === 'literal') {
    return convert(numberFromText(value, reporter), to, reporter);
  }
  if (from === 'text' && isTime(to)) return convert(timeFromText(value, reporter), to, reporter);
  if (isTime(from) && to === 'text') return operation(to, 'TIME_TO_TEXT', [value]);
  if (value.kind === 'literal' && isNumeric(from) && widerType(from, to) === to)
    return { ...value, type: to };
  const operand =
    from === 'text' && isNumeric(to) ? operation(to, 'NUMBER_OR_NULL', [value]) : value;
  const systems = widerType(from, to) === to ? value.systems : undefined;
  return { ...operation(to, 'CAST', [operand]), meaning, systems };
}

/** Converts an operand, or fails with a message that begins with `needs`. */
export function expectType(
  value: Expression,
  to: DataType,
  needs: string,
  reporter: Reporter,
): Expression {
  if (!fits(value.type, to, !reporter.strict)) {
    reporter.fail(
      value.span,
      `${needs} ${describeType(to)}, but this is ${describeType(value.type)}`,
    );
  }
  return convert(value, to, reporter);
}

export function numberFromText(value: Expression, reporter: Reporter): Expression {
  if (value.kind !== 'literal') {
    reporter.warn(value.span, {
      cause: 'Text is used as a number, so a value such as 12:30:00 counts as empty',
      hint: 'For angles, use a column in degrees, or ivo_hms_to_degrees or ivo_dms_to_degrees.',
    });
    return convert(value, 'double', reporter);
  }
  if (value.value === null) return { ...value, type: 'double' };
  const digits = value.value.trim();
  if (!isNumberText(digits))
    reporter.fail(value.span, `The text ${quoted(value.value)} is not a number`);
  return numberLiteral(digits, value.span, reporter);
}

function timeFromText(value: Expression, reporter: Reporter): Expression {
  if (value.kind !== 'literal' || value.value === null) {
    return operation('timestamp', 'TIME_FROM_TEXT', [value]);
  }
  const time = normalizeIsoTime(value.value);
  if (!time) {
    const hint = "Write it like '2014-09-06' or '2014-09-06T03:00:00', or use TO_DATE with a mask.";
    reporter.fail(value.span, `The text ${quoted(value.value)} is not a date`, hint);
  }
  return { ...value, type: 'timestamp', value: time };
}
