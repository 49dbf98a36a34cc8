import type { FunctionRegistry } from '../functions/registry';
import { callTo, sql, type SqlTemplate } from '../sql/template';
import { sqlType } from '../sql/types';
import type { FunctionCall, Operation } from '../tree/nodes';
import type { Operator } from '../tree/operators';
import { resultType } from '../tree/types';
import { GEOMETRY_SQL } from './geometry';

type OperatorSql = (operands: readonly string[], node: Operation) => string;

function infix(symbol: string): SqlTemplate {
  return (operands) => operands.join(` ${symbol} `);
}

function typeOf({ type }: Operation): string {
  return sqlType(resultType(type));
}

function caseSql(operands: readonly string[]): string {
  const count = (operands.length - 1) / 2;
  const branches = operands
    .slice(0, count)
    .map((when, i) => sql`WHEN ${when} THEN ${operands[count + i]}`);
  return sql`CASE ${branches.join(' ')} ELSE ${operands.at(-1)} END`;
}

/**
 * An operator's own array may begin at any index or have several dimensions, and `[:]` or
 * `flattened` numbers it from 1. A NaN is a missing value, as it is in a column of single numbers.
 */
function elementSql([array, index]: readonly string[], { type }: Operation): string {
  const items = sql`CASE WHEN array_ndims(${array}) > 1 THEN adql.flattened(${array}) ELSE (${array})[:] END`;
  // PostgreSQL fails on an index that does not fit 32 bits, and takes greatest(NULL, 0) to be 0.
  const element = sql`(${items})[least(greatest(${index}, 0), 2147483647)]`;
  return type === 'float' || type === 'double' ? sql`nullif(${element}, 'NaN')` : element;
}

const OPERATOR_SQL: Readonly<Record<Operator, OperatorSql>> = {
  '=': infix('='),
  '<>': infix('<>'),
  '<': infix('<'),
  '<=': infix('<='),
  '>': infix('>'),
  '>=': infix('>='),
  AND: infix('AND'),
  OR: infix('OR'),
  NOT: ([condition]) => sql`NOT ${condition}`,
  IS_NULL: ([value]) => sql`${value} IS NULL`,
  IN_LIST: ([value, ...items]) => sql`${value} IN (${items.join(', ')})`,
  IN_ARRAY: ([value, array]) => sql`${value} = ANY (${array})`,
  UNEXAMINED: ([condition]) => sql`CASE WHEN ${condition} THEN true END`,
  IN_QUERY: ([value, rows]) => sql`${value} IN ${rows}`,
  EXISTS: ([rows]) => sql`EXISTS ${rows}`,
  LIKE: ([text, pattern, escape]) => sql`${text} LIKE ${pattern} ESCAPE ${escape}`,
  ILIKE: ([text, pattern, escape]) => sql`${text} ILIKE ${pattern} ESCAPE ${escape}`,

  '+': infix('+'),
  '-': infix('-'),
  '*': infix('*'),
  '/': infix('/'),
  '||': infix('||'),
  NEGATE: ([number]) => sql`- ${number}`,
  NOW: () => "date_trunc('second', now() AT TIME ZONE 'UTC')",
  ADD_DAYS: ([time, days]) => sql`${time} + ${days} * interval '24 hours'`,
  SUBTRACT_DAYS: ([time, days]) => sql`${time} - ${days} * interval '24 hours'`,
  DAYS_BETWEEN: ([later, earlier]) =>
    sql`extract(epoch FROM ${later} - ${earlier})::float8 / 86400`,
  CASE: caseSql,
  COALESCE: callTo('coalesce'),
  ELEMENT: elementSql,
  VALID_PATTERN: callTo('adql.whole_pattern'),
  WITH_COST: callTo('adql.with_cost'),

  CAST: ([value], node) => sql`${value}::${typeOf(node)}`,
  ROUND_TO_INTEGER: ([number], node) => sql`adql.round(${number})::${typeOf(node)}`,
  NUMBER_OR_NULL: callTo('adql.read_number'),
  NUMBER_OR_ERROR: ([text], node) => sql`adql.require_number(${text})::${typeOf(node)}`,
  COORDINATE_FROM_TEXT: callTo('adql.read_coordinate'),
  TIME_FROM_TEXT: callTo('adql.read_iso_time'),
  SHAPE_FROM_TEXT: callTo('adql.read_shape'),
  TIME_TO_TEXT: callTo('adql.iso_text'),
  ARRAY_TO_TEXT: ([array]) => sql`array_to_string(${array}, ' ')`,
  POLYGON_TO_STCS: ([polygon]) => sql`'Polygon ICRS ' || array_to_string(${polygon}, ' ')`,
  PAD_TO_LENGTH: ([text], { length }) => sql`rpad(${text}, ${length?.toString()})`,
  CUT_TO_LENGTH: ([text], { length }) => sql`left(${text}, ${length?.toString()})`,

  ...GEOMETRY_SQL,
};

/** The SQL of one node, given that of its operands. */
export function nodeSql(
  node: Operation | FunctionCall,
  operands: readonly string[],
  registry: FunctionRegistry,
): string {
  if (node.kind === 'operation') return OPERATOR_SQL[node.operator](operands, node);

  const toSql = registry.find(node.name)?.signatures[node.signature]?.toSql;
  if (!toSql) throw new RangeError(`The registry has no SQL for ${node.name}`);
  return toSql(node.distinct ? operands.with(0, sql`DISTINCT ${operands[0]}`) : operands, node);
}
