import { quoteIdentifier } from '@almagest/adql';
import { quoted } from '@almagest/archive';
import { columnDefinitions, type Queryable } from '@almagest/archive/publishing';
import { withComputedValues } from '../added/computed-columns';
import { storedColumns } from '../columns/look-up';
import { counted } from '../counted';
import type { PlannedUpdate } from '../planning/fit-update';
import { notesOfPlan, type TablePlan } from '../planning/plan';
import { copyRows, insertComputed } from '../tables/copy-rows';
import { addKey } from '../tables/load-table';
import type { TableChange } from '../tables/table-change';
import { rowsOf, type WorkingTable } from '../tables/working-table';
import { appendRows, earlierValue, type Appended } from './append-rows';
import { findMeantFrames, requireWholeCorrection } from './frame-updates';

const UPDATES = 'pg_temp.updates';

export interface Updated extends Appended {
  /** Tells of the update's rows whose key the table does not have. */
  readonly unmatched: string | undefined;
}

/** Sets some columns of the rows with the same key. `replaced` counts the rows in which a value changed. */
export async function updateRows(
  change: TableChange,
  old: WorkingTable,
  { plan: wider, part }: PlannedUpdate,
): Promise<Updated> {
  const { client } = change;
  await client.query(`CREATE TABLE ${UPDATES} (${columnDefinitions(part.plan.columns)})`);
  const { plan: given } = await copyRows(client, UPDATES, part);
  await addKey(change, UPDATES, { ...given, keyIsGuess: false });
  await client.query(`ANALYZE ${UPDATES}`);
  const isOfFrames = old.origin === 'headers';
  if (isOfFrames) await requireWholeCorrection(client, old, given);
  const onPaths = isOfFrames ? await findMeantFrames(client, old, UPDATES) : [];
  const updated = (name: string): TablePlan['columns'][number] | undefined =>
    given.columns.find((column) => column.name === name);
  const plan = {
    ...wider,
    columns: wider.columns.map((column) => ({
      ...column,
      unicode: column.unicode || updated(column.name)?.unicode,
    })),
  };

  const pairs = plan.columns.map(({ name, storedAs }, index) => {
    const [column, before] = [quoteIdentifier(storedAs), earlierValue(old, plan, index)];
    return { column, before, after: updated(name) && `later.${column}` };
  });
  const set = pairs.filter(({ after }) => after);
  const key = storedColumns(plan, plan.layout.key);
  const sameKey = key.map((column) => `earlier.${column} = later.${column}`).join(' AND ');
  const matched = `(${rowsOf(old)}) AS earlier JOIN ${UPDATES} AS later ON ${sameKey}`;
  const unmatched = await describeUnmatched(
    client,
    key,
    `SELECT FROM (${rowsOf(old)}) AS earlier WHERE ${sameKey}`,
  );
  const emptied = await client.query<{ count: string }>(
    `SELECT count(*) FROM ${matched} WHERE ${set.map(({ before, after }) => `${before} IS NOT NULL AND ${String(after)} IS NULL`).join(' OR ')}`,
  );

  const rows = `SELECT ${pairs.map(({ column, before, after }) => `${after ?? before} AS ${column}`).join(', ')} FROM ${matched}
    WHERE ${set.map(({ before, after }) => `${before} IS DISTINCT FROM ${String(after)}`).join(' OR ')}`;
  const appended = await appendRows(change, old, plan, (target) =>
    insertComputed(
      client,
      target,
      plan,
      withComputedValues(plan, plan.layout.computed ?? [], rows),
    ),
  );
  await client.query(`DROP TABLE ${UPDATES}`);
  const count = Number(emptied.rows[0]?.count);
  const notes = [
    ...notesOfPlan(part),
    ...onPaths,
    ...appended.notes,
    ...(count > 0
      ? [`Empty cells of the update removed values from ${counted(count, 'row')}.`]
      : []),
  ];
  return { ...appended, notes, unmatched };
}

async function describeUnmatched(
  client: Queryable,
  key: readonly string[],
  partner: string,
): Promise<string | undefined> {
  const { rows } = await client.query<{ count: string; first: string | null }>(
    `SELECT count(*), min(concat_ws(', ', ${key.join()})) AS first FROM ${UPDATES} AS later WHERE NOT EXISTS (${partner})`,
  );
  const { count, first } = rows[0] ?? {};
  return first == null
    ? undefined
    : `The table lacks the key of ${counted(Number(count), 'row')} of the update, such as ${quoted(first)}.`;
}
