import type { Database } from '../database/database';

/** Registry Interfaces asks for six months. */
const DELETIONS_KEPT = '1 year';

/** When a record was first seen, and when it was first seen as it is now. Both are whole seconds. */
export interface Stamp {
  readonly identifier: string;
  readonly created: Date;
  readonly updated: Date;
  readonly isDeleted: boolean;
}

export interface Stamps {
  /** No change that is missing from `records` gets an earlier datestamp than this. */
  readonly now: Date;
  /** In the order of their identifiers. */
  readonly records: readonly Stamp[];
}

/**
 * Compares the digests of today's records with the stored ones. Records that are new, changed or gone
 * get the present as their datestamp. That is after every harvest that has not seen the change.
 */
export function stampRecords(
  database: Database,
  digests: ReadonlyMap<string, string>,
): Promise<Stamps> {
  return database.transaction(async (client) => {
    await client.query("SELECT pg_advisory_xact_lock(hashtext('almagest datestamps'))");
    // The database's clock, since those of several APIs may differ.
    const clock = await client.query<{ now: Date }>(
      "SELECT date_trunc('second', clock_timestamp()) AS now",
    );
    const now = clock.rows[0]?.now ?? new Date();
    await client.query(
      `INSERT INTO almagest.registry_records (identifier, digest, created_at, updated_at)
       SELECT identifier, today.digest, $3, $3
       FROM unnest($1::text[], $2::text[]) AS today (identifier, digest)
         FULL JOIN almagest.registry_records AS stored USING (identifier)
       WHERE today.digest IS DISTINCT FROM stored.digest
       ON CONFLICT (identifier) DO UPDATE SET digest = excluded.digest, updated_at = $3`,
      [[...digests.keys()], [...digests.values()], now],
    );
    await client.query(
      'DELETE FROM almagest.registry_records WHERE digest IS NULL AND updated_at < now() - $1::interval',
      [DELETIONS_KEPT],
    );
    const { rows } = await client.query<Stamp>(
      `SELECT identifier, created_at AS created, updated_at AS updated, digest IS NULL AS "isDeleted"
       FROM almagest.registry_records ORDER BY identifier COLLATE "C"`,
    );
    return { now, records: rows };
  });
}
