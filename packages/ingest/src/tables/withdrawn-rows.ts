import { publicName } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import { concernedBy, requireColumnsOf } from '../decisions/decided-rows';
import { inForce, type Decision } from '../decisions/decisions';
import { analyze, deleteRows, insertRows } from './merge-rows';
import { rowsOf, withMoreRows, type WorkingTable } from './working-table';

// The rows of withdrawn files wait in `almagest.withdrawn_rows`, which no query can read. Each change
// of a table puts them back at its start and takes them out at its end, within its transaction. So
// they are replaced, updated and widened like all others, and a file that is reinstated simply stays.

const RETURNING = 'pg_temp.returning_rows';

export async function putWithdrawnBack(
  client: Queryable,
  table: WorkingTable,
): Promise<WorkingTable> {
  const stored = 'almagest.withdrawn_rows WHERE table_name = $1';
  const name = [publicName(table)];
  if (!(await client.query(`SELECT FROM ${stored} LIMIT 1`, name)).rowCount) return table;
  await client.query(`CREATE TABLE ${RETURNING} (LIKE ${table.sqlName})`);
  const { rowCount } = await client.query(
    `WITH taken AS (DELETE FROM ${stored} RETURNING cells)
     INSERT INTO ${RETURNING} SELECT whole.* FROM taken, json_populate_record(NULL::${RETURNING}, cells) AS whole`,
    name,
  );
  await insertRows(client, table, RETURNING);
  await client.query(`DROP TABLE ${RETURNING}`);
  return withMoreRows(table, rowCount ?? 0);
}

export async function takeWithdrawnOut(
  client: Queryable,
  table: WorkingTable,
  decisions: readonly Decision[],
): Promise<WorkingTable> {
  const withdrawals = inForce(decisions, 'withdraw');
  if (withdrawals.length === 0) return table;
  requireColumnsOf(withdrawals, table);
  const condition = concernedBy(table, withdrawals);
  await client.query(
    `INSERT INTO almagest.withdrawn_rows SELECT $1, to_json(whole.*) FROM (${rowsOf(table)}) AS whole WHERE ${condition}`,
    [publicName(table)],
  );
  const rest = await deleteRows(client, table, condition);
  await analyze(client, rest);
  return rest;
}
