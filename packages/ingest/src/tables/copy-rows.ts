import { quoteIdentifier } from '@almagest/adql';
import { invalid } from '@almagest/archive';
import { columnDefinitions, copyIn, withUnicodeOf } from '@almagest/archive/publishing';
import { DatabaseError, type PoolClient } from 'pg';
import { withComputedValues } from '../added/computed-columns';
import { storedColumns } from '../columns/look-up';
import type { PlannedTable, TablePlan } from '../planning/plan';

/** The temporary table in which rows wait for their computed columns, or to be weeded. */
const STAGED = 'pg_temp.staged';

/** It numbers the staged rows in the order of their files. */
const ORDINAL = { name: '#row', storedAs: '#row', type: 'long' } as const;

/** Fills an empty table. Returns the number of rows, and the plan with what they showed of its columns. */
export async function copyRows(
  client: PoolClient,
  target: string,
  { plan, rows, layers = [] }: PlannedTable,
  onRows?: (count: number) => void,
): Promise<{ count: number; plan: TablePlan }> {
  const { computed = [], key } = plan.layout;
  const isLayered = layers.length > 1 && key.length > 0;
  if (computed.length === 0 && !isLayered) {
    const copied = await copyIn(client, target, rows(), onRows);
    return { count: copied.count, plan: { ...plan, columns: withUnicodeOf(copied, plan.columns) } };
  }
  const names = plan.columns.map(({ storedAs }) => quoteIdentifier(storedAs)).join(', ');
  await client.query(
    `CREATE TABLE ${STAGED} (${columnDefinitions([...plan.columns, ORDINAL])} GENERATED ALWAYS AS IDENTITY)`,
  );
  const copied = await copyIn(client, `${STAGED} (${names})`, rows(), onRows);
  const numbered = withComputedValues(
    { ...plan, columns: [...plan.columns, ORDINAL] },
    computed,
    `TABLE ${STAGED}`,
  );
  const kept = isLayered ? notSuperseded(plan, numbered, layers) : 'true';
  const filled = await insertComputed(
    client,
    target,
    { ...plan, columns: withUnicodeOf(copied, plan.columns) },
    `SELECT ${names} FROM (${numbered}) AS staged WHERE ${kept}`,
  );
  await client.query(`DROP TABLE ${STAGED}`);
  return filled;
}

/** The condition that no later file has the key of the row `staged`. Twins in one file both stay, and are refused. */
function notSuperseded(plan: TablePlan, numbered: string, layers: readonly number[]): string {
  let rowsBefore = 0;
  const starts = layers.map((count) => (rowsBefore += count) - count + 1);
  const ordinal = quoteIdentifier(ORDINAL.storedAs);
  const file = `width_bucket(${ordinal}, ARRAY[${starts.join()}]::int8[])`;
  const key = storedColumns(plan, plan.layout.key);
  // A guessed key may be none, and must not cost rows that have no value in it.
  return `NOT EXISTS (
    SELECT FROM (
      SELECT ${ordinal}, ${file} < max(${file}) OVER (PARTITION BY ${key.join()}) AS superseded
      FROM (${numbered}) AS numbered WHERE ROW(${key.join()}) IS NOT NULL
    ) AS ranked WHERE superseded AND ranked.${ordinal} = staged.${ordinal})`;
}

/** Fills an empty table from a SELECT that works out the computed columns. */
export async function insertComputed(
  client: PoolClient,
  target: string,
  plan: TablePlan,
  select: string,
): Promise<{ count: number; plan: TablePlan }> {
  const computed = (plan.layout.computed ?? []).map(({ name }) => name);
  const { rowCount } = await client
    .query(`INSERT INTO ${target} ${select}`)
    .catch((error: unknown) => {
      // PostgreSQL's codes for faults in data begin with 22.
      if (!(error instanceof DatabaseError && error.code?.startsWith('22'))) throw error;
      throw invalid(
        `The expression of ${computed.join(' or ')} fails for some row: ${error.message}. CASE or NULLIF can leave such rows null. Nothing was changed.`,
      );
    });
  const columns = [...plan.columns];
  for (const [index, column] of columns.entries()) {
    if (!column.type.startsWith('text') || !computed.includes(column.name)) continue;
    const found = await client.query(
      `SELECT FROM ${target} WHERE ${quoteIdentifier(column.storedAs)}::text ~ '[^[:ascii:]]' LIMIT 1`,
    );
    columns[index] = { ...column, unicode: column.unicode || found.rowCount === 1 };
  }
  return { count: rowCount ?? 0, plan: { ...plan, columns } };
}
