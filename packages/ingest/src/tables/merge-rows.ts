import {
  distributeRows,
  inHeldSchema,
  isReleased,
  isSeparated,
  programOf,
  retireCopies,
  storedColumn,
  type Queryable,
} from '@almagest/archive/publishing';
import { partsOf, withMoreRows, type WorkingTable } from './working-table';

/** The temporary table in which appended rows wait. */
export const INCOMING = 'pg_temp.incoming';

/** Adds the incoming rows, and counts those that they replace. */
export async function addIncoming(client: Queryable, table: WorkingTable): Promise<number> {
  const { key } = table.layout;
  const equal = key
    .map((name) => storedColumn(table, name))
    .map((column) => `earlier.${column} = later.${column}`);
  const sameKey = equal.join(' AND ') || 'false';
  const kept = await overwriteReferenced(client, table, sameKey);
  const rest = await deleteRows(
    client,
    table,
    `EXISTS (SELECT FROM ${INCOMING} AS later WHERE ${sameKey})`,
  );
  await insertRows(client, table, INCOMING);
  await analyze(client, table);
  return kept + (table.rowCount ?? 0) - (rest.rowCount ?? 0);
}

/**
 * Deleting a row to which an operator's foreign key points would fail, or delete the rows that refer
 * to it. So in such a table a row is changed where it is, unless it is to be hidden.
 */
async function overwriteReferenced(
  client: Queryable,
  table: WorkingTable,
  sameKey: string,
): Promise<number> {
  const referring = await client.query('SELECT FROM pg_constraint WHERE confrelid = $1::regclass', [
    table.sqlName,
  ]);
  if (!referring.rowCount) return 0;
  const columns = table.columns.map(({ name }) => storedColumn(table, name));
  const stays = isSeparated(table) ? isReleased(table, table.features.embargo) : 'true';
  const { rowCount } = await client.query(
    `WITH taken AS (
       DELETE FROM ${INCOMING} AS later
       WHERE ${stays} AND EXISTS (SELECT FROM ${table.sqlName} AS earlier WHERE ${sameKey}) RETURNING *)
     UPDATE ${table.sqlName} AS earlier SET (${columns.join(', ')}) = ROW(later.*) FROM taken AS later WHERE ${sameKey}`,
  );
  return rowCount ?? 0;
}

/** Puts each row of the table `source` among the public rows or the held ones. */
export async function insertRows(
  client: Queryable,
  table: WorkingTable,
  source: string,
): Promise<void> {
  if (!isSeparated(table)) {
    await client.query(`INSERT INTO ${table.sqlName} TABLE ${source}`);
    return;
  }
  const program = programOf(table, table.features.embargo);
  await retireCopies(client, table.heldIn, `SELECT ${program} FROM ${source}`);
  await distributeRows(client, source, table.sqlName, table);
}

/** Deletes the rows, public or held, that meet a condition on the row `earlier`. */
export async function deleteRows(
  client: Queryable,
  table: WorkingTable,
  condition: string,
): Promise<WorkingTable> {
  if (isSeparated(table))
    await retireCopies(
      client,
      table.heldIn,
      `SELECT ${programOf(table, table.features.embargo)} FROM ${inHeldSchema(table.heldIn)} AS earlier WHERE ${condition}`,
    );
  let count = 0;
  for (const part of partsOf(table))
    count +=
      (await client.query(`DELETE FROM ${part} AS earlier WHERE ${condition}`)).rowCount ?? 0;
  return withMoreRows(table, -count);
}

export async function analyze(client: Queryable, table: WorkingTable): Promise<void> {
  await client.query(`ANALYZE ${partsOf(table).join(', ')}`);
}
