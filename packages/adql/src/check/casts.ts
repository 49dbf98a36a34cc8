import type { DataType } from '../catalog';
import { convert, numberFromText } from '../coercion/conversion';
import type { Reporter } from '../reporter';
import type { Cast, CastTarget } from '../syntax/tree';
import { literal, operation } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import { describeType, isInteger, isNumeric, isShape, isTime } from '../tree/types';

const TARGETS: Readonly<Record<CastTarget, DataType>> = {
  SMALLINT: 'short',
  INTEGER: 'int',
  BIGINT: 'long',
  REAL: 'float',
  'DOUBLE PRECISION': 'double',
  CHAR: 'text',
  VARCHAR: 'text',
  DATE: 'date',
  TIMESTAMP: 'timestamp',
  POINT: 'point',
  CIRCLE: 'circle',
  POLYGON: 'polygon',
};

export function castTo(
  { target, length, span }: Cast,
  value: Expression,
  reporter: Reporter,
): Expression {
  const cast = castValue(value, TARGETS[target], reporter);
  if (!cast) reporter.fail(span, `Cannot cast ${describeType(value.type)} to ${target}`);
  if (length === undefined) return cast;
  const operator = target === 'CHAR' ? 'PAD_TO_LENGTH' : 'CUT_TO_LENGTH';
  return { ...operation('text', operator, [cast]), length };
}

function castValue(value: Expression, to: DataType, reporter: Reporter): Expression | undefined {
  const from = value.type;
  if (from === to || from === 'null') return convert(value, to, reporter);
  if (to === 'text') {
    const isList = isShape(from) || from.endsWith('[]');
    return isList ? operation(to, 'ARRAY_TO_TEXT', [value]) : convert(value, to, reporter);
  }
  if (isTime(to)) return from === 'text' || isTime(from) ? convert(value, to, reporter) : undefined;
  if (isShape(to)) {
    if (from !== 'text') return undefined;
    return operation(to, 'SHAPE_FROM_TEXT', [value, literal('text', to)]);
  }
  if (from === 'boolean') return convert(convert(value, 'int', reporter), to, reporter);
  if (from === 'text' && value.kind === 'literal')
    return castValue(numberFromText(value, reporter), to, reporter);
  // Text that is no number is an error in CAST, although a comparison reads it as NULL.
  if (from === 'text') return operation(to, 'NUMBER_OR_ERROR', [value]);
  if (!isNumeric(from)) return undefined;
  if (isInteger(from) || !isInteger(to)) return convert(value, to, reporter);
  // PostgreSQL's own cast would round ties to even.
  const rounded = operation(to, 'ROUND_TO_INTEGER', [value]);
  return { ...rounded, meaning: value.meaning };
}
