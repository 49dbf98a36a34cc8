import { quoteIdentifier } from '@almagest/adql';
import { HELD_SCHEMA } from '../../catalog/metadata';
import { releaseDayOf, storedColumn } from '../../catalog/release-day';
import { KEEP_ROWS_WHOLE } from '../../database/copy-in';
import type { Queryable } from '../../database/queryable';
import { inHeldSchema, isReleased, programOf, type SeparatedTable } from './held-table';
import { retireCopies } from './program-copies';
import { forgetWiderFields } from './wider-fields';

// These run in a transaction that changes the table. `sqlName` is where its public rows are, which
// during a load is a temporary name.

const ONLY_PUBLIC = 'only_public_rows';
const UNSORTED = 'pg_temp.unsorted';

/** Moves the proprietary rows of a table to a new held table. The caller must have the table to itself. */
export async function separateRows(
  client: Queryable,
  sqlName: string,
  table: SeparatedTable,
): Promise<void> {
  const { embargo } = table.features;
  const held = inHeldSchema(table.heldIn);
  // DELETE would leave gaps, and the planner sees a table's size. The constraint stops SQL that an
  // operator writes by hand from putting a proprietary row where everybody would see it.
  await client.query(`
    CREATE TABLE ${held} (LIKE ${sqlName}) ${KEEP_ROWS_WHOLE};
    CREATE TABLE ${UNSORTED} ${KEEP_ROWS_WHOLE} AS TABLE ${sqlName};
    TRUNCATE ${sqlName};
    ALTER TABLE ${sqlName} ADD CONSTRAINT ${ONLY_PUBLIC} CHECK (${isReleased(table, embargo)} IS TRUE)`);
  await distributeRows(client, UNSORTED, sqlName, table);
  await client.query(`DROP TABLE ${UNSORTED}`);

  const key = (table.layout?.key ?? []).map((name) => storedColumn(table, name));
  await indexReleaseDays(client, table);
  for (const columns of [embargo.program && programOf(table, embargo), key.join(', ')])
    if (columns) await client.query(`CREATE INDEX ON ${held} (${columns})`);
  await client.query(`ANALYZE ${held}`);
}

function indexReleaseDays(client: Queryable, table: SeparatedTable): Promise<unknown> {
  return client.query(
    `CREATE INDEX ${dayIndexOf(table)} ON ${inHeldSchema(table.heldIn)} (${releaseDayOf(table, table.features.embargo)})`,
  );
}

function dayIndexOf({ heldIn }: SeparatedTable): string {
  return quoteIdentifier(`${heldIn}_days`);
}

/**
 * After the rule for release days has changed, moves the rows that are now on the wrong side. Only
 * those that meet the condition `affected` can be. The caller must have the table to itself.
 */
export async function separateAgain(
  client: Queryable,
  sqlName: string,
  table: SeparatedTable,
  affected: string,
): Promise<void> {
  const { embargo } = table.features;
  const [held, released] = [inHeldSchema(table.heldIn), isReleased(table, embargo)];
  // The rows that stay have passed the earlier constraint, and their days are the same.
  await client.query(`
    DROP INDEX IF EXISTS ${quoteIdentifier(HELD_SCHEMA)}.${dayIndexOf(table)};
    ALTER TABLE ${sqlName} DROP CONSTRAINT IF EXISTS ${ONLY_PUBLIC},
      ADD CONSTRAINT ${ONLY_PUBLIC} CHECK (${released} IS TRUE) NOT VALID;
    CREATE TABLE ${UNSORTED} (LIKE ${held});
    WITH hidden AS (DELETE FROM ${sqlName} WHERE (${affected}) AND ${released} IS NOT TRUE RETURNING *),
      shown AS (DELETE FROM ${held} WHERE (${affected}) AND ${released} RETURNING *)
    INSERT INTO ${UNSORTED} TABLE hidden UNION ALL TABLE shown`);
  await retireCopies(client, table.heldIn, `SELECT ${programOf(table, embargo)} FROM ${UNSORTED}`);
  await distributeRows(client, UNSORTED, sqlName, table);
  await indexReleaseDays(client, table);
  await client.query(`DROP TABLE ${UNSORTED}; ANALYZE ${sqlName}, ${held}`);
}

/** Adds each row of `source` to the public rows or to the held ones. */
export async function distributeRows(
  client: Queryable,
  source: string,
  sqlName: string,
  table: SeparatedTable,
): Promise<void> {
  const released = isReleased(table, table.features.embargo);
  await client.query(`
    INSERT INTO ${sqlName} SELECT * FROM ${source} WHERE ${released};
    INSERT INTO ${inHeldSchema(table.heldIn)} SELECT * FROM ${source} WHERE ${released} IS NOT TRUE`);
}

/** Counts them anew. The count of all rows less that of the held ones would, if it were ever off, tell of those. */
export async function countPublicRows(client: Queryable, sqlName: string): Promise<number> {
  const { rows } = await client.query<{ count: string }>(`SELECT count(*) FROM ${sqlName}`);
  return Number(rows[0]?.count);
}

/** Undoes `separateRows`. The caller must have the table to itself. */
export async function reuniteRows(
  client: Queryable,
  sqlName: string,
  heldIn: string,
): Promise<void> {
  await client.query(`
    ALTER TABLE ${sqlName} DROP CONSTRAINT IF EXISTS ${ONLY_PUBLIC};
    INSERT INTO ${sqlName} TABLE ${inHeldSchema(heldIn)}`);
  await dropHeldRows(client, heldIn);
}

/** Queries lock the public table first, so none is reading these once that is locked or dropped. */
export async function dropHeldRows(client: Queryable, heldIn: string): Promise<void> {
  await client.query(`DROP TABLE IF EXISTS ${inHeldSchema(heldIn)}`);
  // The table's release rule has the same name. It has a form for each list of arguments that it has had.
  const { rows } = await client.query<{ form: string }>(
    'SELECT oid::regprocedure AS form FROM pg_proc WHERE pronamespace = $1::regnamespace AND proname = $2',
    [HELD_SCHEMA, heldIn],
  );
  for (const { form } of rows) await client.query(`DROP FUNCTION ${form}`);
  await retireCopies(client, heldIn);
  await forgetWiderFields(client, heldIn);
}
