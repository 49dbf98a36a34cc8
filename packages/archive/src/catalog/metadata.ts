import { formatName } from '@almagest/adql';
import type { StoredField } from '../database/copy-in';
import { ArchiveError, quoted } from '../errors';

/** Its tables are listed and queried by their bare names. */
export const DEFAULT_SCHEMA = 'archive';

export interface TableName {
  readonly schema: string;
  readonly name: string;
}

export interface PublishedColumn extends StoredField {
  readonly needsCast?: boolean;
  readonly indexed?: boolean;
  /** Worth showing first. */
  readonly principal?: boolean;
  /** Defined by a standard. */
  readonly std?: boolean;
}

export interface Example {
  readonly name: string;
  readonly query: string;
}

/** How a table's rows are found. Columns go by their names. */
export interface Layout {
  /** Appending replaces the rows that have the same values here. */
  readonly key: readonly string[];
  /** In degrees. */
  readonly position?: readonly [ra: string, dec: string] | undefined;
  /** The text from which the position is worked out, if the source has no degrees. */
  readonly sexagesimal?: readonly [ra: string, dec: string] | undefined;
  /** For comparisons and ranges. */
  readonly btree: readonly string[];
  /** For LIKE with a wildcard in front. */
  readonly trigram: readonly string[];
}

export interface PublishedTable extends TableName {
  readonly type: 'table' | 'view';
  /** An adopted table is the operator's own, and is never changed or dropped. */
  readonly origin: 'standard' | 'files' | 'headers' | 'adopted';
  readonly layout?: Layout;
  readonly description?: string | undefined;
  readonly utype?: string | undefined;
  readonly rowCount?: number | undefined;
  readonly columns: readonly PublishedColumn[];
  readonly examples: readonly Example[];
}

export interface ForeignKey {
  readonly id: string;
  readonly fromTable: string;
  readonly targetTable: string;
  readonly columns: readonly { readonly from: string; readonly target: string }[];
  readonly description?: string | undefined;
  readonly utype?: string | undefined;
}

export interface PublishedSchema {
  /** As it is written in a query. */
  readonly name: string;
  readonly description?: string | undefined;
  readonly utype?: string | undefined;
}

/** All that TAP_SCHEMA says. */
export interface Metadata {
  readonly schemas: readonly PublishedSchema[];
  readonly tables: readonly PublishedTable[];
  readonly keys: readonly ForeignKey[];
}

/** The table's name as it is listed, and written in a query. */
export function publicName({ schema, name }: TableName): string {
  return schema === DEFAULT_SCHEMA ? formatName(name) : `${formatName(schema)}.${formatName(name)}`;
}

/** Where PostgreSQL has the table. Only TAP_SCHEMA differs, by its letter case. */
export function storedPath({ schema, name }: TableName): [schema: string, table: string] {
  return [schema === 'TAP_SCHEMA' ? 'tap_schema' : schema, name];
}

/** The table that a user means: by its listed name, or else in any letter case and with its schema. */
export function findListed(tables: readonly PublishedTable[], name: string): PublishedTable {
  const plain = (text: string): string => text.replaceAll('"', '').toLowerCase();
  const table =
    tables.find((candidate) => publicName(candidate) === name) ??
    tables.find((candidate) =>
      [publicName(candidate), `${candidate.schema}.${candidate.name}`]
        .map(plain)
        .includes(plain(name)),
    );
  if (!table) throw new ArchiveError('not-found', `There is no table ${quoted(name)}.`);
  return table;
}
