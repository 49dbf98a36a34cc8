import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError } from '@almagest/archive';
import type { Client } from 'pg';
import { hasTable, IS_USERS_SCHEMA } from '../postgres/connect';

// The *target* is the database that a backup is restored into. It may be empty, or hold an archive
// of any version, or one that is damaged.

/** The tables, functions, types and so on that lie directly in a schema, except those of extensions. */
export const OBJECTS_SQL = `
  SELECT nspname AS schema, object.type, object.identity
  FROM pg_depend AS own JOIN pg_namespace ON pg_namespace.oid = refobjid,
    pg_identify_object(classid, objid, 0) AS object
  WHERE refclassid = 'pg_namespace'::regclass AND ${IS_USERS_SCHEMA} AND deptype = 'n'
    AND classid <> 'pg_extension'::regclass
    AND (classid, objid) NOT IN (SELECT classid, objid FROM pg_depend WHERE deptype = 'e')`;

const OWN_SCHEMAS = ['almagest', 'almagest_held', 'tap_schema', 'adql'];

const NAMED_AT_MOST = 5;

/** A process that was just stopped may take a moment to close its connections. */
const CLOSING_MILLISECONDS = 2000;

/**
 * Takes the database for this connection alone, until its advisory locks are released. An API or a
 * worker would go on with a catalog, a password and queues that the restore has replaced.
 */
export async function claimDatabase(client: Client): Promise<void> {
  const deadline = Date.now() + CLOSING_MILLISECONDS;
  for (;;) {
    // Every process takes this lock at its start. So one that starts from now on waits for the whole archive.
    const lock = await client.query(
      "SELECT WHERE pg_try_advisory_lock(hashtext('almagest upgrade'))",
    );
    // A pooler keeps connections that no client is using, and has reset them with DISCARD ALL.
    const { rows } = await client.query<{ who: string }>(`
      SELECT DISTINCT usename || coalesce(' from ' || host(client_addr), '') AS who FROM pg_stat_activity
      WHERE datname = current_database() AND pid <> pg_backend_pid() AND usename IS NOT NULL
        AND coalesce(backend_type, 'client backend') = 'client backend' AND query <> 'DISCARD ALL'`);
    if (lock.rowCount && rows.length === 0) return;
    if (Date.now() > deadline)
      throw new ArchiveError(
        'conflict',
        `The database is in use, by ${listed(rows.map(({ who }) => who))}. Stop every API and worker, ` +
          'and whatever else is connected to it, and run this again. Nothing was changed.',
      );
    await sleep(100);
  }
}

/** What a restore would destroy, in words. The sample and jobs alone count as nothing. */
export async function describeData(client: Client, sampleMark: string): Promise<string[]> {
  const texts = async (table: string, sql: string, values: unknown[] = []): Promise<string[]> =>
    (await hasTable(client, table))
      ? (await client.query<{ text: string }>(sql, values)).rows.map(({ text }) => text)
      : [];
  const isSample = 'coalesce(right(description, length($1)) = $1, false)';
  const tables = await texts(
    'tap_schema.tables',
    `SELECT table_name AS text FROM tap_schema.tables WHERE origin <> 'standard' AND NOT ${isSample} ORDER BY 1`,
    [sampleMark],
  );
  const published = await texts(
    'tap_schema.tables',
    "SELECT format('%I.%I', bare_schema, bare_name) AS text FROM tap_schema.tables",
  );
  const unpublished = await texts(
    'pg_depend',
    `SELECT identity AS text FROM (${OBJECTS_SQL}) AS objects WHERE schema <> ALL ($1) AND identity <> ALL ($2) ORDER BY 1`,
    [OWN_SCHEMAS, published],
  );
  const users = await texts('almagest.users', 'SELECT name AS text FROM almagest.users ORDER BY 1');
  const site = await texts(
    'almagest.site',
    "SELECT 'the description of the site' AS text FROM almagest.site WHERE entries::text <> '{}'",
  );
  const kinds = { tables, users, 'other objects in its database': unpublished };
  return [
    ...Object.entries(kinds)
      .filter(([, names]) => names.length > 0)
      .map(([kind, names]) => `${kind} (${listed(names)})`),
    ...site,
  ];
}

function listed(names: readonly string[]): string {
  const more = names.length - NAMED_AT_MOST;
  return names.slice(0, NAMED_AT_MOST).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
