import type { Comparator, Condition, Value } from '../syntax/tree';
import { findField } from './columns';
import type { Scope } from './scope';

const MIRRORED: Partial<Record<Comparator, Comparator>> = { '>': '<', '>=': '<=', '=': '=' };

/** Takes Oracle's `rownum <= n` out of the conditions that WHERE joins with AND. */
export function splitRownum(
  where: Condition | undefined,
  scope: Scope,
): { conditions: Condition[]; limit: number | undefined } {
  const conditions: Condition[] = [];
  let limit: number | undefined;
  for (const condition of where ? conjuncts(where) : []) {
    const rows = scope.context.reporter.strict ? undefined : rowLimit(condition, scope);
    if (rows === undefined) conditions.push(condition);
    else limit = Math.min(limit ?? Infinity, Math.max(0, rows), Number.MAX_SAFE_INTEGER);
  }
  return { conditions, limit };
}

function conjuncts(condition: Condition): readonly Condition[] {
  const isAnd = condition.kind === 'logical' && condition.operator === 'AND';
  return isAnd ? condition.operands.flatMap(conjuncts) : [condition];
}

function rowLimit(condition: Condition, scope: Scope): number | undefined {
  if (condition.kind !== 'comparison') return undefined;
  const { left, operator, right } = condition;
  if (isRownum(left, scope)) return rowsAllowed(operator, right);
  return isRownum(right, scope) ? rowsAllowed(MIRRORED[operator], left) : undefined;
}

function isRownum(value: Value, scope: Scope): boolean {
  if (value.kind !== 'column' || value.qualifier.length > 0 || value.name.delimited) return false;
  return value.name.name.toUpperCase() === 'ROWNUM' && !findField(value.name, scope);
}

function rowsAllowed(operator: Comparator | undefined, bound: Value): number | undefined {
  if (bound.kind !== 'number') return undefined;
  const number = Number(bound.digits);
  if (operator === '<=' || (operator === '=' && number === 1)) return Math.floor(number);
  return operator === '<' ? Math.ceil(number) - 1 : undefined;
}
