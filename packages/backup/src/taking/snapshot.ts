import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError } from '@almagest/archive';
import { DatabaseError, type Client } from 'pg';
import { hasTable, IS_USERS_SCHEMA } from '../postgres/connect';
import type { Progress } from '../progress';

/** One state of the database, which `pg_dump` can share for as long as the transaction lasts. */
export interface Snapshot {
  readonly id: string;
  readonly takenAt: string;
  /** Options for `pg_dump` that leave out programs' copies, which a worker makes again. */
  readonly omissions: readonly string[];
}

const COPIES = 'almagest_held.program_copies';

const PATIENCE_MINUTES = 60;
const PAUSE_MILLISECONDS = 100;

/** A table is in use, or it or its schema has gone since it was listed. */
const PASSING_FAULTS = ['55P03', '42P01', '3F000'];

/**
 * Begins a transaction that has locked every table, and only then took its snapshot.
 *
 * `pg_dump` by itself does it the other way round. A table that a load swaps or truncates between
 * the two would be dumped without its rows, or not be found.
 */
export async function beginSnapshot(client: Client, progress: Progress): Promise<Snapshot> {
  const hasCopies = await hasTable(client, COPIES);
  const deadline = Date.now() + 60_000 * PATIENCE_MINUTES;
  for (let tries = 1; Date.now() < deadline; tries++) {
    if (await lockAllTables(client, hasCopies)) return exportSnapshot(client, hasCopies);
    await client.query('ROLLBACK');
    if (tries === 20) progress.onStep('Waiting for a change of a table to end…');
    await sleep(PAUSE_MILLISECONDS, undefined, { signal: progress.signal });
  }
  throw new ArchiveError(
    'unavailable',
    `A table has been locked by a change for ${PATIENCE_MINUTES} minutes. Try again when that has ended.`,
  );
}

async function lockAllTables(client: Client, hasCopies: boolean): Promise<boolean> {
  const tables = await listUnlocked(client, hasCopies);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  try {
    // Waiting for one table while holding others could deadlock with a load, and fail the load.
    await client.query(`LOCK TABLE ${tables.join(', ')} IN ACCESS SHARE MODE NOWAIT`);
  } catch (error) {
    if (error instanceof DatabaseError && PASSING_FAULTS.includes(error.code ?? '')) return false;
    throw error;
  }
  // LOCK takes no snapshot, so this does. It finds any table that has come since the first list.
  return (await listUnlocked(client, hasCopies)).length === 0;
}

async function listUnlocked(client: Client, hasCopies: boolean): Promise<string[]> {
  const isCopy = hasCopies
    ? `nspname = 'almagest_held' AND relname IN (SELECT name FROM ${COPIES})`
    : 'false';
  const { rows } = await client.query<{ name: string }>(`
    SELECT format('%I.%I', nspname, relname) AS name
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relkind IN ('r', 'p') AND ${IS_USERS_SCHEMA} AND NOT (${isCopy})
      AND pg_class.oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')
      AND pg_class.oid NOT IN (SELECT relation FROM pg_locks WHERE pid = pg_backend_pid() AND relation IS NOT NULL)`);
  return rows.map(({ name }) => name);
}

async function exportSnapshot(client: Client, hasCopies: boolean): Promise<Snapshot> {
  const copiesSql = hasCopies
    ? `ARRAY(SELECT format('almagest_held.%I', name) FROM ${COPIES})`
    : 'ARRAY[]::text[]';
  const { rows } = await client.query<{ id: string; now: Date; copies: string[] }>(
    `SELECT pg_export_snapshot() AS id, now(), ${copiesSql} AS copies`,
  );
  if (!rows[0]) throw new Error('PostgreSQL gave no snapshot.');
  const { id, now, copies } = rows[0];
  return {
    id,
    takenAt: now.toISOString(),
    omissions: [
      `--exclude-table-data=${COPIES}`,
      ...copies.map((name) => `--exclude-table=${name}`),
    ],
  };
}
