import type { Column, DataType, Meaning } from '../catalog';
import type { Span } from '../diagnostics';
import type { JoinType, SetOperator, SortKey } from '../syntax/tree';

/** A bare NULL has no type until its place gives it one. */
export type ValueType = DataType | 'null';

export type Frame = 'ICRS' | 'GALACTIC' | 'ECLIPTIC' | 'FK4';

export interface ValueMeaning extends Meaning {
  /** Multiplied by a bare number. IN_UNIT trusts the unit; a result does not claim it. */
  readonly scaled?: boolean | undefined;
}

/** What follows a value through aliases and subqueries. */
export interface Traits {
  readonly type: ValueType;
  readonly unicode?: boolean | undefined;
  readonly meaning?: ValueMeaning | undefined;
  /** The frame of a shape, where the query states one. */
  readonly frame?: Frame | undefined;
  /** Put into its frame on purpose, so shapes that state none are taken to share it. */
  readonly transformed?: boolean | undefined;
  /** The catalog's column, as long as the value is that column unchanged. */
  readonly source?: Column | undefined;
}

interface Node<Kind extends string> extends Traits {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Literal extends Node<'literal'> {
  /** In PostgreSQL's input syntax for the type. */
  readonly value: string | null;
}

export interface ColumnUse extends Node<'column'> {
  readonly tableAlias: string;
  readonly storedAs: string;
  readonly needsCast?: boolean | undefined;
  /** The name that the user knows it by. */
  readonly name: string;
}

export type ToSql = (operands: readonly string[]) => string;

/** Every operator, function, cast and predicate. */
export interface Application extends Node<'application'> {
  readonly toSql: ToSql;
  readonly operands: readonly Expression[];
  readonly aggregate?: boolean | undefined;
  readonly distinct?: boolean | undefined;
  readonly volatile?: boolean | undefined;
  readonly proximity?: Proximity | undefined;
}

/**
 * What the spatial index needs to know. With a radius: the value is 1 only if the two points
 * are that close. Without: the value is their distance.
 */
export interface Proximity {
  readonly points: readonly [Expression, Expression];
  readonly radius?: Expression;
}

/** A query in parentheses: a value, or the operand of IN or EXISTS. */
export interface Subquery extends Node<'subquery'> {
  readonly query: CheckedQuery;
}

export type Expression = Literal | ColumnUse | Application | Subquery;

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
