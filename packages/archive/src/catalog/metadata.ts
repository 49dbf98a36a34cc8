import { formatName, quoteIdentifier } from '@almagest/adql';
import type { StoredField } from '../database/copy-in';
import { ArchiveError, quoted } from '../errors';
import type { CalibrationRules, ProductLink } from './association-rules';
import type { Derivations } from './derivations';
import type { Licence, Site } from './site';

/** Its tables are listed and queried by their bare names. */
export const DEFAULT_SCHEMA = 'archive';

/** Proprietary rows are stored here, in tables that are never published. */
export const HELD_SCHEMA = 'almagest_held';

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
export interface Layout extends Derivations {
  /** Appending replaces the rows that have the same values here. */
  readonly key: readonly string[];
  /** In degrees. */
  readonly position?: readonly [ra: string, dec: string] | undefined;
  /** In tables of format version 1: the text from which the position is worked out. */
  readonly sexagesimal?: readonly [ra: string, dec: string] | undefined;
  /** For comparisons and ranges. */
  readonly btree: readonly string[];
  /** For LIKE with a wildcard in front. */
  readonly trigram: readonly string[];
  /** In a table of headers: the folder from which its paths start. Without it, they are absolute. */
  readonly pathsFrom?: string | undefined;
  /** The subfolders of that from which the paths once started. Addresses from then lack them. */
  readonly formerRoots?: readonly string[] | undefined;
  /** What the table was called before. Addresses with those names still lead to it. */
  readonly formerNames?: readonly TableName[] | undefined;
}

/** The column that names each row's file, and where the files are. */
export type FileSource = { readonly column: string } & (
  | {
      /** An absolute path. Nothing outside it is served. */
      readonly root: string;
      readonly url?: undefined;
    }
  | {
      /** The address of a file in another archive, with `{path}` for the row's value. */
      readonly url: string;
      readonly root?: undefined;
    }
);

/** A row is public from `date` plus `months`. Until then, members of its `program` see it. */
export interface Embargo {
  readonly date: string;
  /** A column, or the same number for all rows. */
  readonly months: string | number;
  readonly program?: string | undefined;
  /** An ADQL condition for the rows that are public at once. */
  readonly public?: string | undefined;
  readonly rule?: ReleaseRule | undefined;
}

/**
 * An SQL function that gives a row's release day, where the date and the period alone do not: it has
 * the embargo's condition and the operator's decisions built in.
 */
export interface ReleaseRule {
  /** In `HELD_SCHEMA`. */
  readonly name: string;
  /** Its arguments. */
  readonly columns: readonly string[];
  /** Of its definition. */
  readonly digest: string;
}

export interface ObscoreMapping {
  /** ADQL on the table, by the names of ObsCore's columns. */
  readonly columns: Readonly<Record<string, string>>;
  readonly where?: string | undefined;
  /** The columns that may hold characters outside ASCII. */
  readonly unicode?: readonly string[];
  /** The largest `s_fov` of a public row, if it is known: how far from a position an image's centre can be. */
  readonly widestField?: number | undefined;
}

/**
 * The optional things that a descriptor can give a table. Columns go by their names. Each has an
 * entry in the list in packages/ingest/src/features, and the compiler asks for that of a new one.
 *
 * It is stored as JSON in `tap_schema.tables.services`, so a released key must keep its meaning.
 */
export interface TableFeatures {
  readonly files?: FileSource | undefined;
  readonly embargo?: Embargo | undefined;
  readonly obscore?: ObscoreMapping | undefined;
  readonly calibrations?: CalibrationRules | undefined;
  readonly products?: readonly ProductLink[] | undefined;
  readonly licence?: Licence | undefined;
  readonly acknowledgement?: string | undefined;
}

export interface PublishedTable extends TableName {
  readonly type: 'table' | 'view';
  /** An adopted table is the operator's own, and is never changed or dropped. */
  readonly origin: 'standard' | 'files' | 'headers' | 'adopted';
  readonly layout?: Layout;
  readonly description?: string | undefined;
  readonly utype?: string | undefined;
  /** Hidden rows count too, so it is for the operator alone if there is an embargo. */
  readonly rowCount?: number | undefined;
  /** The rows that everybody sees, if the proprietary ones are stored apart. */
  readonly publicRowCount?: number | undefined;
  readonly features: TableFeatures;
  /** The table in `HELD_SCHEMA` that has its proprietary rows. Without one, an embargo is kept by a guard. */
  readonly heldIn?: string | undefined;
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

/** All that TAP_SCHEMA says, and the site. */
export interface Metadata {
  readonly site: Site;
  readonly schemas: readonly PublishedSchema[];
  readonly tables: readonly PublishedTable[];
  readonly keys: readonly ForeignKey[];
}

/** The table's name as it is listed, and written in a query. */
export function publicName({ schema, name }: TableName): string {
  return schema === DEFAULT_SCHEMA ? formatName(name) : `${formatName(schema)}.${formatName(name)}`;
}

/** How many rows anyone may be told that a table has. It is an estimate for an operator's own table. */
export function listedRowCount(table: PublishedTable): number | undefined {
  return table.features.embargo ? table.publicRowCount : table.rowCount;
}

/** Where PostgreSQL has the table. Only TAP_SCHEMA differs, by its letter case. */
export function storedPath({ schema, name }: TableName): [schema: string, table: string] {
  return [schema === 'TAP_SCHEMA' ? 'tap_schema' : schema, name];
}

/** As SQL writes it. */
export function storedName(table: TableName): string {
  return storedPath(table).map(quoteIdentifier).join('.');
}

/** A column that the table's own metadata names. */
export function columnOf(
  { columns }: Pick<PublishedTable, 'columns'>,
  name: string,
): PublishedColumn {
  const column = columns.find((candidate) => candidate.name === name);
  if (!column) throw new RangeError(`TAP_SCHEMA lacks the column ${name}`);
  return column;
}

const plain = (name: string): string => name.replaceAll('"', '').toLowerCase();

interface NameIndex {
  readonly exact: Map<string, PublishedTable>;
  readonly loose: Map<string, PublishedTable>;
  readonly former: Map<string, PublishedTable>;
}

const nameIndexes = new WeakMap<readonly PublishedTable[], NameIndex>();

function nameIndexOf(tables: readonly PublishedTable[]): NameIndex {
  const known = nameIndexes.get(tables);
  if (known) return known;
  const index: NameIndex = { exact: new Map(), loose: new Map(), former: new Map() };
  for (const table of tables)
    for (const former of table.layout?.formerNames ?? [])
      index.former.set(plain(publicName(former)), table);
  // Of two tables that answer to one name, the first counts.
  for (const table of tables.toReversed()) {
    index.exact.set(publicName(table), table);
    for (const name of [publicName(table), `${table.schema}.${table.name}`])
      index.loose.set(plain(name), table);
  }
  nameIndexes.set(tables, index);
  return index;
}

/** The table that has this name now: as it is listed, or else in any letter case and with its schema. */
export function findNamed(
  tables: readonly PublishedTable[],
  name: string,
): PublishedTable | undefined {
  const { exact, loose } = nameIndexOf(tables);
  return exact.get(name) ?? loose.get(plain(name));
}

export function findRenamed(
  tables: readonly PublishedTable[],
  formerName: string,
): PublishedTable | undefined {
  return nameIndexOf(tables).former.get(plain(formerName));
}

/** The table that an address means. That may have been made before the table was renamed. */
export function findListed(tables: readonly PublishedTable[], name: string): PublishedTable {
  const table = findNamed(tables, name) ?? findRenamed(tables, name);
  if (!table) throw new ArchiveError('not-found', `There is no table ${quoted(name)}.`);
  return table;
}
