import { publicName, quoted, type PublishedTable } from '@almagest/archive';
import type { Layout, Queryable } from '@almagest/archive/publishing';
import type { FieldType } from '@almagest/formats';
import type { ZodType } from 'zod';
import { describeChoices, findColumn, storedColumns } from '../columns/look-up';
import { Misstatement } from '../yaml/misstatement';

/** A table that is about to be published. */
export interface UnpublishedTable extends Omit<PublishedTable, 'examples'> {
  readonly layout: Layout;
}

/** Where the rows are while a table is being published. */
export interface StoredRows {
  /** The connection whose transaction publishes the table. */
  readonly client: Queryable;
  /** The table's name in SQL. During a load, that is a temporary name. */
  readonly sqlName: string;
  /** The held table, if the proprietary rows are in one and `sqlName` has only the public rows. */
  readonly heldIn?: string | undefined;
}

/** All that loading needs to know about one feature of a table, such as its embargo. */
export interface Feature<Value> {
  /** What the command's summary of a table calls it. */
  readonly label: string;
  /** A few words for that summary. */
  readonly summarize: (value: Value) => string;
  /** Reads its entry in a descriptor. Relative paths start from the descriptor's `folder`. */
  readonly schema: (folder: string) => ZodType<Value>;
  /** The entry to write for a value, where that is not the value itself. */
  readonly toEntry?: (value: Value) => object;
  /** Checks what a descriptor states, apart from the table. A value that is kept from before is not checked. */
  readonly checkStated?: (value: Value) => Promise<void>;
  /** Throws if the value does not suit the table, whose `features` are those checked so far. Returns the value to store. */
  readonly check: (
    value: Value,
    table: UnpublishedTable,
    rows: StoredRows,
  ) => Value | Promise<Value>;
  /**
   * Makes what its searches need, such as an index, once the rows are where they will stay. Returns
   * the table as that leaves it. Never called for an operator's own table.
   */
  readonly index?: (
    value: Value,
    table: UnpublishedTable,
    rows: StoredRows,
  ) => Promise<UnpublishedTable>;
}

/** The types of column that will do, and how a message says that. */
export interface ColumnKind {
  readonly types: readonly FieldType[];
  readonly inWords: string;
}

export const TEXT: ColumnKind = { types: ['text'], inWords: 'text' };

export const TIME: ColumnKind = { types: ['date', 'timestamp'], inWords: 'a date or timestamp' };
export const NUMBER: ColumnKind = {
  types: ['short', 'int', 'long', 'float', 'double'],
  inWords: 'a number',
};
export const SINGLE_VALUE: ColumnKind = {
  types: [...TEXT.types, ...TIME.types, ...NUMBER.types, 'boolean'],
  inWords: 'text, a number, a time or a boolean',
};

/** The exact name of a column that a feature needs. Throws if it is missing or of another kind. */
export function requireColumn(
  table: UnpublishedTable,
  feature: string,
  name: string,
  kind: ColumnKind,
): string {
  const column = findColumn(table, name);
  if (column && kind.types.includes(column.type)) return column.name;
  const cause = column
    ? `which must be ${kind.inWords} and is ${column.type}. A descriptor can set its type`
    : `which the table does not have. ${describeChoices(table.columns, name)} To do without, write "${feature}: none" in a descriptor`;
  throw new Misstatement(
    `For its ${feature}, ${publicName(table)} needs the column ${quoted(name)}, ${cause}.`,
    [name],
  );
}

export function requireFiles(table: UnpublishedTable, feature: string): void {
  if (!table.features.files)
    throw new Misstatement(
      `For its ${feature}, ${publicName(table)} needs files. To do without, write "${feature}: none" in a descriptor.`,
      [],
    );
}

/** Gives a column a B-tree, unless it has one. */
export async function indexColumn(
  name: string,
  table: UnpublishedTable,
  { client, sqlName }: StoredRows,
): Promise<UnpublishedTable> {
  const { layout, columns } = table;
  if (layout.key[0] === name || layout.btree.includes(name)) return table;
  await client.query(`CREATE INDEX ON ${sqlName} (${storedColumns(table, [name]).join()})`);
  return {
    ...table,
    layout: { ...layout, btree: [...layout.btree, name] },
    columns: columns.map((column) =>
      column.name === name ? { ...column, indexed: true } : column,
    ),
  };
}
