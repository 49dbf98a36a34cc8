import { formatName } from '@almagest/adql';
import type { StoredField } from '../database/copy-in';

/** Its tables are listed and queried by their bare names. */
export const DEFAULT_SCHEMA = 'archive';

export interface TableName {
  readonly schema: string;
  readonly name: string;
}

export interface PublishedColumn extends StoredField {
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

export interface PublishedTable extends TableName {
  readonly type: 'table' | 'view';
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
