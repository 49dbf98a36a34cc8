import { statfs } from 'node:fs/promises';
import { HELD_SCHEMA, publicName, storedName } from '../catalog/metadata';
import { readMetadata } from '../catalog/read-metadata';
import { COPIES } from '../access/held/program-copies';
import type { Config } from '../config/config';
import type { Queryable } from '../database/queryable';

/** In bytes. */
export interface StorageUse {
  readonly database: number;
  /** What jobs keep until they expire. */
  readonly results: number;
  /** The disk that has this process's home folder. */
  readonly homeDisk: { readonly free: number; readonly total: number };
  /** The largest first, each with its indexes, its held rows and their copies. */
  readonly tables: readonly { readonly name: string; readonly bytes: number }[];
}

type InDatabase = Omit<StorageUse, 'homeDisk'>;

/** Sizes include hidden rows, so they are for the operator alone. */
export async function readStorageUse(client: Queryable, { home }: Config): Promise<StorageUse> {
  const tables = (await readMetadata(client)).tables
    .filter(({ origin }) => origin !== 'standard')
    .map((table) => ({ name: publicName(table), stored: storedName(table), held: table.heldIn }));
  // Counted from pages, as PostgreSQL last noted them. Its functions for sizes would wait for a load's lock.
  const { rows } = await client.query<InDatabase>(
    `WITH parts AS (
       SELECT t.name, to_regclass(part)::oid AS id
       FROM json_to_recordset($1) AS t (name text, stored text, held text), LATERAL (
         SELECT stored UNION ALL SELECT '${HELD_SCHEMA}.' || quote_ident(held)
         UNION ALL SELECT '${HELD_SCHEMA}.' || quote_ident(c.name) FROM ${COPIES} AS c WHERE held_in = held
       ) AS stored_as (part)),
     relations AS (
       TABLE parts
       UNION ALL SELECT name, indexrelid FROM parts JOIN pg_index ON indrelid = id
       UNION ALL SELECT name, reltoastrelid FROM parts JOIN pg_class ON oid = id),
     sizes AS (
       SELECT name, sum(relpages) * current_setting('block_size')::int8 AS bytes
       FROM relations JOIN pg_class ON oid = id AND relkind <> 'v' GROUP BY name)
     SELECT pg_database_size(current_database())::float8 AS database,
       (SELECT coalesce(sum(stored_bytes), 0) FROM almagest.usage) AS results,
       (SELECT coalesce(json_agg(sizes ORDER BY bytes DESC, name), '[]') FROM sizes) AS tables`,
    [JSON.stringify(tables)],
  );
  const { bavail, blocks, bsize } = await statfs(home);
  const [inDatabase] = rows as [InDatabase];
  return { ...inDatabase, homeDisk: { free: bavail * bsize, total: blocks * bsize } };
}
