import type { PoolClient } from 'pg';
import { publicName, storedName } from '../../catalog/metadata';
import { findPublished, readSeparatedTables } from '../../catalog/read-metadata';
import { releaseDayOf } from '../../catalog/release-day';
import type { Database } from '../../database/database';
import type { Queryable } from '../../database/queryable';
import { tryLockChanges } from '../../database/table-locks';
import { logOutage } from '../../log';
import {
  inHeldSchema,
  inOwnOrder,
  isReleased,
  isSeparated,
  programOf,
  TODAY,
  type SeparatedTable,
} from './held-table';
import { dropCopy, findRetired, findUncopied, makeCopy, retireCopies } from './program-copies';

/** Rows are released in steps, so that a release of any size gets done over several runs. */
const ROWS_IN_A_STEP = 50_000;

/**
 * Moves the rows whose day has come to the public ones, and makes and drops the programs' copies.
 * Queries give the same rows before and after, only sooner.
 */
export async function tendHeldRows(database: Database, signal: AbortSignal): Promise<void> {
  for (const table of (await readSeparatedTables(database.pool)).filter(isSeparated)) {
    try {
      await releaseDueRows(database, table, signal);
      await copyPrograms(database, table, signal);
      await vacuumAgain(database, table);
    } catch (error) {
      signal.throwIfAborted();
      // A load may have replaced the table since it was listed.
      if (!(await isAsListed(database.pool, table))) continue;
      // One table's trouble must not hold up the others.
      logOutage(`tending the held rows of ${storedName(table)}`, error);
    }
  }
  for (const name of await findRetired(database.pool)) {
    signal.throwIfAborted();
    await database.transaction((client) => dropCopy(client, name));
  }
}

async function releaseDueRows(
  database: Database,
  table: SeparatedTable,
  signal: AbortSignal,
): Promise<void> {
  const { embargo } = table.features;
  const held = inHeldSchema(table.heldIn);
  const hasDueRows = `SELECT WHERE (SELECT min(${releaseDayOf(table, embargo)}) FROM ${held}) <= ${TODAY}`;
  while ((await database.pool.query(hasDueRows)).rowCount) {
    signal.throwIfAborted();
    const ran = await unlessChanging(database, table, async (client) => {
      await client.query(`
        CREATE TEMPORARY TABLE due (LIKE ${held}) ON COMMIT DROP;
        WITH taken AS (
          DELETE FROM ${held} WHERE ctid = ANY (ARRAY(
            SELECT ctid FROM ${held} WHERE ${isReleased(table, embargo)} LIMIT ${ROWS_IN_A_STEP}))
          RETURNING *)
        INSERT INTO due TABLE taken;
        INSERT INTO ${storedName(table)} SELECT * FROM due ${inOwnOrder(table)};
        ANALYZE ${storedName(table)}, ${held}`);
      await retireCopies(client, table.heldIn, `SELECT ${programOf(table, embargo)} FROM due`);
      await client.query(
        `UPDATE tap_schema.tables SET public_row_count = public_row_count + (SELECT count(*) FROM due)
         WHERE table_name = $1`,
        [publicName(table)],
      );
    });
    if (!ran) return;
  }
}

async function copyPrograms(
  database: Database,
  table: SeparatedTable,
  signal: AbortSignal,
): Promise<void> {
  // One transaction for each: a transaction can lock only so many tables and indexes.
  for (const program of await findUncopied(database.pool, table)) {
    signal.throwIfAborted();
    const ran = await unlessChanging(database, table, (client) =>
      makeCopy(client, table, program, database.reader.name),
    );
    if (!ran) return;
  }
}

/**
 * A count can go by an index only where VACUUM has marked the pages as visible to all. The one after
 * a load marks none while an older transaction is open, and autovacuum then sees no reason to return.
 */
async function vacuumAgain({ pool }: Database, table: SeparatedTable): Promise<void> {
  const { rowCount } = await pool.query(
    `SELECT FROM pg_class WHERE oid = to_regclass($1) AND relallvisible < relpages / 2
       AND (pg_stat_get_last_vacuum_time(oid) > now() - interval '10 minutes') IS NOT TRUE`,
    [storedName(table)],
  );
  if (rowCount) await pool.query(`VACUUM (SKIP_LOCKED, TRUNCATE false) ${storedName(table)}`);
}

/** Does nothing, and gives false, while the table is being changed, or once it has other rows or another rule. */
function unlessChanging(
  database: Database,
  table: SeparatedTable,
  work: (client: PoolClient) => Promise<void>,
): Promise<boolean> {
  return database.transaction(async (client) => {
    if (!(await tryLockChanges(client, storedName(table)))) return false;
    if (!(await isAsListed(client, table))) return false;
    await work(client);
    return true;
  });
}

async function isAsListed(client: Queryable, table: SeparatedTable): Promise<boolean> {
  const now = await findPublished(client, table);
  return (
    now?.heldIn === table.heldIn &&
    now.features.embargo?.rule?.digest === table.features.embargo.rule?.digest
  );
}
