import { quoteIdentifier } from '../sql/quote';
import type { Expression } from '../tree/nodes';

/** Numbers expressions so that those with the same SQL get the same number, in linear time. */
export class Identities {
  private readonly byNode = new WeakMap<Expression, number>();
  private readonly byShape = new Map<unknown, number>();

  of(expression: Expression): number {
    const known = this.byNode.get(expression);
    if (known !== undefined) return known;
    const shape = this.shapeOf(expression);
    const identity = this.byShape.get(shape) ?? this.byShape.size;
    this.byShape.set(shape, identity);
    this.byNode.set(expression, identity);
    return identity;
  }

  private shapeOf(expression: Expression): unknown {
    switch (expression.kind) {
      case 'literal':
        return JSON.stringify([expression.type, expression.value]);
      case 'column':
        return `${expression.tableAlias}.${quoteIdentifier(expression.storedAs)}`;
      case 'application': {
        const operands = expression.operands.map((operand) => `#${this.of(operand)}`);
        return `(${expression.distinct ? 'DISTINCT ' : ''}${expression.toSql(operands)})`;
      }
      case 'subquery':
        return expression.query;
    }
  }
}
