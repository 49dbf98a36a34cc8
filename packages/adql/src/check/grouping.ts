import { quoted } from '../diagnostics';
import type { Reporter } from '../reporter';
import { findNode, hasOperands, isAggregate } from '../tree/expressions';
import type { Expression } from '../tree/nodes';
import type { Scope } from './scope';

export function refuseAggregates(
  expression: Expression,
  clause: string,
  reporter: Reporter,
): Expression {
  const aggregate = findNode(expression, isAggregate);
  const hint = clause === 'WHERE' ? 'Put this condition in HAVING.' : undefined;
  if (aggregate) reporter.fail(aggregate.span, `An aggregate cannot stand in ${clause}`, hint);
  return expression;
}

/** Insists that each expression has a single value in each group. */
export function requireGrouped(
  expressions: readonly Expression[],
  keys: readonly Expression[],
  scope: Scope,
): void {
  const { identities, reporter } = scope.context;
  const grouped = new Set(keys.map((key) => identities.of(key)));
  // A column of an outer query is a constant here.
  const ownTables = new Set(
    scope.ranges
      .flatMap(({ fields }) => fields.all.slice(0, 1))
      .map(({ value }) => value.kind === 'column' && value.tableAlias),
  );
  const nodes = new Set(expressions);
  for (const node of nodes) {
    if (isAggregate(node) || grouped.has(identities.of(node))) continue;
    if (hasOperands(node)) for (const operand of node.operands) nodes.add(operand);
    if (node.kind === 'column' && ownTables.has(node.tableAlias)) {
      const hint = 'Add it to GROUP BY, or put it in an aggregate such as MIN.';
      reporter.fail(
        node.span,
        `The column ${quoted(node.name)} has many values in each group`,
        hint,
      );
    }
  }
}
