import type { DataType } from '../catalog';
import { convert, numberFromText } from '../coercion/conversion';
import type { Reporter } from '../reporter';
import { sql } from '../sql/template';
import { sqlType } from '../sql/types';
import type { Cast, CastTarget } from '../syntax/tree';
import { apply, literal } from '../tree/expressions';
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
  const fit = target === 'CHAR' ? 'rpad' : 'left';
  return apply('text', ([text]) => sql`${fit}(${text}, ${String(length)})`, [cast]);
}

function castValue(value: Expression, to: DataType, reporter: Reporter): Expression | undefined {
  const from = value.type;
  if (from === to || from === 'null') return convert(value, to, reporter);
  if (to === 'text') {
    const isList = isShape(from) || from.endsWith('[]');
    return isList
      ? apply(to, ([list]) => sql`array_to_string(${list}, ' ')`, [value])
      : convert(value, to, reporter);
  }
  if (isTime(to)) return from === 'text' || isTime(from) ? convert(value, to, reporter) : undefined;
  if (isShape(to)) {
    if (from !== 'text') return undefined;
    return apply(to, ([text, type]) => sql`adql.read_shape(${text}, ${type})`, [
      value,
      literal('text', to),
    ]);
  }
  if (from === 'boolean') return convert(convert(value, 'int', reporter), to, reporter);
  if (from === 'text' && value.kind === 'literal')
    return castValue(numberFromText(value, reporter), to, reporter);
  // An explicit cast refuses text that is no number, where a comparison passes over it.
  if (from === 'text')
    return apply(to, ([text]) => sql`adql.require_number(${text})::${sqlType(to)}`, [value]);
  if (!isNumeric(from)) return undefined;
  if (isInteger(from) || !isInteger(to)) return convert(value, to, reporter);
  // PostgreSQL's own cast would round ties to even.
  const rounded = apply(to, ([x]) => sql`adql.round(${x})::${sqlType(to)}`, [value]);
  return { ...rounded, meaning: value.meaning };
}
