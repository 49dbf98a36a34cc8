import type { Select, SortKey, Value } from '../syntax/tree';
import { allOf, findNode, isAggregate, isConstant } from '../tree/expressions';
import {
  smallerLimit,
  type CheckedSelect,
  type CheckedSortKey,
  type Expression,
  type Field,
} from '../tree/nodes';
import { onlyMatch } from './columns';
import { checkCondition } from './conditions';
import { FieldList } from './field-list';
import { refuseAggregates, requireGrouped } from './grouping';
import { splitRownum } from './rownum';
import { scopeOver, type Context, type Scope } from './scope';
import { checkSelectList } from './select-list';
import { checkTable } from './tables';
import { checkValue } from './values';

export function checkSelect(
  select: Select,
  sortKeys: readonly SortKey[],
  context: Context,
  parent: Scope | undefined,
): CheckedSelect {
  const { reporter } = context;
  const { distinct, span } = select;
  const relations = select.from.map((table) => checkTable(table, context, parent));
  const scope = scopeOver(relations, context, parent);
  const columns = checkSelectList(select, scope);
  const withAliases = { ...scope, aliases: new FieldList(columns) };

  const { conditions, limit } = splitRownum(select.where, scope);
  const filters = conditions.map((condition) =>
    refuseAggregates(checkCondition(condition, withAliases), 'WHERE', reporter),
  );
  const groupBy = select.groupBy.map((key) =>
    refuseAggregates(
      byPosition(key, columns, scope) ?? checkValue(key, withAliases),
      'GROUP BY',
      reporter,
    ),
  );
  const having = select.having && checkCondition(select.having, withAliases);
  const orderBy = checkSortKeys(sortKeys, columns, scope);
  const [firstKey] = sortKeys;
  const startsWithNulls = firstKey?.descending === true && firstKey.nulls === undefined;
  if (startsWithNulls && select.top !== undefined && orderBy[0] && mayBeEmpty(orderBy[0].value))
    reporter.warn(firstKey.value.span, {
      cause: 'With DESC, any empty values come first, and may fill the TOP rows',
      hint: 'Add NULLS LAST.',
    });

  const outputs = [...columns, ...orderBy].map(({ value }) => value).concat(having ?? []);
  const grouped =
    groupBy.length > 0 ||
    having !== undefined ||
    outputs.some((output) => findNode(output, isAggregate));
  if (grouped) requireGrouped(outputs, groupBy, scope);
  if (limit !== undefined && (grouped || distinct)) {
    reporter.fail(
      select.where?.span ?? span,
      'ROWNUM cannot be combined with aggregates or DISTINCT',
      'Use TOP, in a subquery if it is to act first.',
    );
  }
  const unselected = distinct && orderBy.find(({ index }) => index === undefined);
  if (unselected)
    reporter.fail(unselected.value.span, 'With DISTINCT, ORDER BY can use only what is selected');

  return {
    kind: 'select',
    distinct,
    columns,
    from: relations.map(({ source }) => source),
    where: allOf(filters),
    groupBy,
    having,
    orderBy,
    limit: smallerLimit(select.top, limit),
    incomplete: scope.ranges.some(({ incomplete }) => incomplete),
    span,
  };
}

/** Whatever is computed from a column may be empty, except for a count. */
function mayBeEmpty(value: Expression): boolean {
  return !isConstant(value) && !(value.kind === 'call' && value.name === 'COUNT');
}

/** In ORDER BY, a bare name means a result column before it means a column of the tables. */
export function checkSortKeys(
  keys: readonly SortKey[],
  columns: readonly Field[],
  scope: Scope,
): CheckedSortKey[] {
  if (keys.length === 0) return [];
  const { identities } = scope.context;
  const aliases = new FieldList(columns);
  const indexes = new Map(columns.map(({ value }, index) => [identities.of(value), index]));
  return keys.map((key) => {
    const name =
      key.value.kind === 'column' && key.value.qualifier.length === 0 ? key.value.name : undefined;
    const value =
      (name && onlyMatch(aliases.find(name), name, scope)?.value) ??
      byPosition(key.value, columns, scope) ??
      checkValue(key.value, { ...scope, aliases });
    return { ...key, value, index: indexes.get(identities.of(value)) };
  });
}

function byPosition(
  key: Value,
  columns: readonly Field[],
  { context }: Scope,
): Expression | undefined {
  if (key.kind !== 'number') return undefined;
  const column = columns[Number(key.digits) - 1];
  const hint = `The select list has columns 1 to ${columns.length}.`;
  return (
    column?.value ??
    context.reporter.fail(key.span, `There is no column ${key.digits.slice(0, 20)}`, hint)
  );
}
