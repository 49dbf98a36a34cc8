import type { Span } from '../diagnostics';
import type { JoinType, SetOperator, SortKey } from '../syntax/tree';
import type { Expression } from './expression';

/** A named value: a column that a table offers, or that a query returns. */
export interface Field {
  readonly name: string;
  readonly value: Expression;
}

export interface CheckedStatement {
  readonly commonTables: readonly { readonly alias: string; readonly query: CheckedQuery }[];
  readonly query: CheckedSelect;
}

export type CheckedQuery = CheckedSelect | CheckedSetOperation;

interface Result {
  readonly columns: readonly Field[];
  /** It selects all columns of an unknown table, so unknown names in it are no further fault. */
  readonly incomplete: boolean;
  readonly span: Span;
}

export interface CheckedSelect extends Result {
  readonly kind: 'select';
  readonly from: readonly Source[];
  readonly distinct?: boolean;
  readonly where?: Expression | undefined;
  readonly groupBy?: readonly Expression[];
  readonly having?: Expression | undefined;
  readonly orderBy?: readonly CheckedSortKey[];
  readonly offset?: number | undefined;
  readonly limit?: number | undefined;
}

export interface CheckedSetOperation extends Result {
  readonly kind: 'set-operation';
  readonly operator: SetOperator;
  readonly all: boolean;
  readonly left: CheckedQuery;
  readonly right: CheckedQuery;
}

export interface CheckedSortKey extends Omit<SortKey, 'value'> {
  readonly value: Expression;
  /** Its index in the select list, if it is there. */
  readonly index: number | undefined;
}

export type Source =
  | { readonly kind: 'table'; readonly path: readonly string[]; readonly alias: string }
  | { readonly kind: 'defined'; readonly sql: string; readonly alias: string }
  | { readonly kind: 'query'; readonly query: CheckedQuery; readonly alias: string }
  | {
      readonly kind: 'join';
      readonly type: JoinType;
      readonly left: Source;
      readonly right: Source;
      readonly on: Expression | undefined;
    };

/** In SQL, a query's columns are numbered: PostgreSQL would cut a user's long name. */
export function columnAlias(index: number): string {
  return `c${index + 1}`;
}
