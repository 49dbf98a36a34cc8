import type {
  CheckedQuery,
  CheckedSelect,
  CheckedStatement,
  Expression,
  FunctionCall,
  Operation,
  Source,
  Subquery,
} from '../tree/nodes';

/** A change to a checked tree. It sees a node after the node's operands have been changed. */
export interface Rewrite {
  /** Called once for every operation, call and subquery. */
  readonly expression?: (node: Expression) => Expression;
  /** Called for the whole condition of each WHERE and ON. */
  readonly filter?: (condition: Expression, clause: 'WHERE' | 'ON') => Expression;
}

/** Applies one rewrite to a whole statement, subqueries included. Shared nodes stay shared. */
export class Rewriter {
  private readonly expressions = new Map<Expression, Expression>();
  private readonly queries = new Map<CheckedQuery, CheckedQuery>();

  constructor(private readonly rewrite: Rewrite) {}

  statement({ commonTables, query }: CheckedStatement): CheckedStatement {
    return {
      commonTables: commonTables.map((table) => ({ ...table, query: this.query(table.query) })),
      query: this.select(query),
    };
  }

  private query(query: CheckedQuery): CheckedQuery {
    const known = this.queries.get(query);
    if (known) return known;
    const result =
      query.kind === 'select'
        ? this.select(query)
        : { ...query, left: this.query(query.left), right: this.query(query.right) };
    this.queries.set(query, result);
    return result;
  }

  private select(select: CheckedSelect): CheckedSelect {
    const { columns, from, where, groupBy, having, orderBy } = select;
    return {
      ...select,
      columns: columns.map(({ name, value }) => ({ name, value: this.expression(value) })),
      from: from.map((source) => this.source(source)),
      where: where && this.filter(where, 'WHERE'),
      groupBy: groupBy?.map((key) => this.expression(key)),
      having: having && this.expression(having),
      orderBy: orderBy?.map((key) => ({ ...key, value: this.expression(key.value) })),
    };
  }

  private source(source: Source): Source {
    switch (source.kind) {
      case 'table':
      case 'defined':
        return source;
      case 'query':
        return { ...source, query: this.query(source.query) };
      case 'join':
        return {
          ...source,
          left: this.source(source.left),
          right: this.source(source.right),
          on: source.on && this.filter(source.on, 'ON'),
        };
    }
  }

  private filter(condition: Expression, clause: 'WHERE' | 'ON'): Expression {
    const rewritten = this.expression(condition);
    return this.rewrite.filter?.(rewritten, clause) ?? rewritten;
  }

  private expression(node: Expression): Expression {
    if (node.kind === 'literal' || node.kind === 'column') return node;
    const known = this.expressions.get(node);
    if (known) return known;
    const inner = this.withRewrittenChildren(node);
    const result = this.rewrite.expression?.(inner) ?? inner;
    this.expressions.set(node, result);
    return result;
  }

  private withRewrittenChildren(node: Operation | FunctionCall | Subquery): Expression {
    if (node.kind === 'subquery') return { ...node, query: this.query(node.query) };
    const operands = node.operands.map((operand) => this.expression(operand));
    const unchanged = operands.every((operand, index) => operand === node.operands[index]);
    return unchanged ? node : { ...node, operands };
  }
}
