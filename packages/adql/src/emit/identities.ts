import type { FunctionRegistry } from '../functions/registry';
import { quoteIdentifier } from '../sql/quote';
import type { Expression } from '../tree/nodes';
import { nodeSql } from './operators';

/**
 * Numbers expressions, in linear time, so that those with the same SQL get the same number.
 * PostgreSQL matches GROUP BY and ORDER BY with the select list by their SQL, so the checker
 * must too: `LOG(x)` and `LN(x)` are different nodes, but one expression.
 */
export class Identities {
  private readonly byNode = new WeakMap<Expression, number>();
  private readonly byKey = new Map<unknown, number>();

  constructor(private readonly registry: FunctionRegistry) {}

  of(expression: Expression): number {
    const known = this.byNode.get(expression);
    if (known !== undefined) return known;
    const key = this.keyOf(expression);
    const identity = this.byKey.get(key) ?? this.byKey.size;
    this.byKey.set(key, identity);
    this.byNode.set(expression, identity);
    return identity;
  }

  private keyOf(expression: Expression): unknown {
    switch (expression.kind) {
      case 'literal':
        return JSON.stringify([expression.type, expression.value]);
      case 'column':
        return `${expression.tableAlias}.${quoteIdentifier(expression.storedAs)}`;
      case 'operation':
      case 'call': {
        const operands = expression.operands.map((operand) => `#${this.of(operand)}`);
        return `(${nodeSql(expression, operands, this.registry)})`;
      }
      case 'subquery':
        return expression.query;
    }
  }
}
