import { randomBytes } from 'node:crypto';
import { quoteLiteral } from '@almagest/adql';
import { HELD_SCHEMA, storedName, type Embargo, type PublishedTable } from '../../catalog/metadata';
import { releaseDayOf, storedColumn } from '../../catalog/release-day';

// A table that Almagest loads under an embargo is stored as two. The one with its name has only
// public rows, so its statistics, indexes and size say nothing of the others. Those are in its
// *held table*, which has the same columns. This file has the SQL that names their parts.

/** What is needed of a table to find its rows. */
export type StoredTable = Pick<PublishedTable, 'schema' | 'name' | 'columns' | 'layout'>;

/** A table whose proprietary rows are stored apart. */
export interface SeparatedTable extends StoredTable {
  readonly heldIn: string;
  readonly features: PublishedTable['features'] & { readonly embargo: Embargo };
}

export function isSeparated<T extends Pick<PublishedTable, 'heldIn' | 'features'>>(
  table: T,
): table is T & Pick<SeparatedTable, 'heldIn' | 'features'> {
  return table.heldIn !== undefined && table.features.embargo !== undefined;
}

export const TODAY = "(now() AT TIME ZONE 'UTC')::date";

/** The SQL name of a held table, or of a program's copy. */
export function inHeldSchema(name: string): string {
  return storedName({ schema: HELD_SCHEMA, name });
}

/** A name for one of those. It begins with the table's, so that an operator can tell what it is. */
export function newHeldName({ name }: StoredTable): string {
  return `${name.slice(0, 24)}_${randomBytes(6).toString('hex')}`;
}

/** The condition for a row whose day has come. It is null for one that has no such day. */
export function isReleased(table: StoredTable, embargo: Embargo): string {
  return `(${releaseDayOf(table, embargo)} <= ${TODAY})`;
}

export function programOf(table: StoredTable, { program }: Embargo): string {
  return program ? storedColumn(table, program) : 'NULL::text';
}

export function textArray(texts: readonly string[]): string {
  return `ARRAY[${texts.map(quoteLiteral).join(', ')}]::text[]`;
}

/**
 * For rows that are read from a held table. Where PostgreSQL has put a row, and how it finds it,
 * depend on the rows around it. This order depends only on the rows that are read.
 */
export function inOwnOrder(table: StoredTable): string {
  const key = table.layout?.key ?? [];
  const names = key.length > 0 ? key : table.columns.map(({ name }) => name);
  return `ORDER BY ${names.map((name) => storedColumn(table, name)).join(', ')}`;
}

/** A SELECT of all rows, public or not, for the operator's commands. */
export function allRowsOf(sqlName: string, heldIn: string | undefined): string {
  return `TABLE ${sqlName}${heldIn ? ` UNION ALL TABLE ${inHeldSchema(heldIn)}` : ''}`;
}
