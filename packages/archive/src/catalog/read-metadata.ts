import { CONNECT_MILLISECONDS } from '../database/database';
import type { Queryable } from '../database/queryable';
import type { Metadata, PublishedTable, TableName } from './metadata';

/** The tables that meet a condition on their row in `tap_schema.tables`. */
function tablesSql(condition: string): string {
  return `ARRAY(
    SELECT json_build_object(
      'schema', bare_schema, 'name', bare_name, 'type', table_type, 'description', description,
      'utype', utype, 'rowCount', row_count, 'examples', examples, 'origin', origin, 'layout', layout,
      'features', services, 'heldIn', held_in, 'publicRowCount', public_row_count,
      'columns', ARRAY(
        SELECT json_build_object(
          'name', c.bare_name, 'storedAs', stored_name, 'type', value_type, 'needsCast', needs_cast,
          'unicode', datatype = 'unicodeChar', 'arraysize', arraysize, 'xtype', xtype,
          'unit', unit, 'ucd', ucd, 'utype', c.utype, 'description', c.description,
          'spelling', spelling, 'coordinateSystem', coordinate_system, 'timeSystem', time_system,
          'indexed', indexed = 1, 'principal', principal = 1, 'std', std = 1)
        FROM tap_schema.columns AS c WHERE c.table_name = t.table_name ORDER BY column_index))
    FROM tap_schema.tables AS t WHERE ${condition} ORDER BY table_index)`;
}

/**
 * One statement reads all of TAP_SCHEMA, so a table that is published meanwhile is seen whole or
 * not at all. Nulls are left out, and read as undefined.
 */
const METADATA_SQL = `
  SELECT json_strip_nulls(json_build_object(
    'site', (SELECT entries FROM almagest.site),
    'schemas', ARRAY(
      SELECT json_build_object('name', schema_name, 'description', description, 'utype', utype)
      FROM tap_schema.schemas ORDER BY coalesce(schema_index, 500), schema_name),
    'tables', ${tablesSql('true')},
    'keys', ARRAY(
      SELECT json_build_object(
        'id', key_id, 'fromTable', from_table, 'targetTable', target_table,
        'description', description, 'utype', utype,
        'columns', ARRAY(
          SELECT json_build_object('from', from_column, 'target', target_column)
          FROM tap_schema.key_columns AS c WHERE c.key_id = k.key_id))
      FROM tap_schema.keys AS k ORDER BY key_id)
  )) AS metadata`;

/** The whole catalog, whoever may see it. Routes ask `Catalog.visibleTo` instead. */
export async function readMetadata(client: Queryable): Promise<Metadata> {
  const { rows } = await client.query<{ metadata: Metadata }>(METADATA_SQL);
  return rows[0]?.metadata ?? { site: {}, schemas: [], tables: [], keys: [] };
}

/** A number that changes whenever the catalog does. */
export async function readCatalogVersion(client: Queryable): Promise<string | undefined> {
  // Requests wait for this, so it must not hang on a connection that has died in silence.
  const query = { text: 'TABLE almagest.catalog_version', query_timeout: CONNECT_MILLISECONDS };
  const { rows } = await client.query<{ version: string }>(query);
  return rows[0]?.version;
}

export async function findPublished(
  client: Queryable,
  { schema, name }: TableName,
): Promise<PublishedTable | undefined> {
  return (await readTables(client, 'bare_schema = $1 AND bare_name = $2', [schema, name]))[0];
}

export function readMappedTables(client: Queryable): Promise<PublishedTable[]> {
  return readTables(client, "services ->> 'obscore' IS NOT NULL");
}

export function readSeparatedTables(client: Queryable): Promise<PublishedTable[]> {
  return readTables(client, 'held_in IS NOT NULL');
}

/** The tables that Almagest loaded under an embargo, and whose rows are still all together. */
export function readGuardedTables(client: Queryable): Promise<PublishedTable[]> {
  return readTables(
    client,
    "services ->> 'embargo' IS NOT NULL AND held_in IS NULL AND origin <> 'adopted'",
  );
}

/** The tables that an earlier version loaded, and whose text may not be as their columns declare it. */
export function readUncheckedTables(client: Queryable): Promise<PublishedTable[]> {
  return readTables(client, 'NOT text_checked');
}

async function readTables(
  client: Queryable,
  condition: string,
  values: string[] = [],
): Promise<PublishedTable[]> {
  const { rows } = await client.query<{ tables: PublishedTable[] }>(
    `SELECT json_strip_nulls(to_json(${tablesSql(condition)})) AS tables`,
    values,
  );
  return rows[0]?.tables ?? [];
}
