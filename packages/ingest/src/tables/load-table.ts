import {
  ArchiveError,
  invalid,
  type Database,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { attempt, storedName, type Queryable } from '@almagest/archive/publishing';
import { storedColumns } from '../columns/look-up';
import { notesOfPlan, type PlannedTable, type TablePlan } from '../planning/plan';
import { NO_RECIPE, writeRecipe } from '../recipes/recipe';
import { copyRows } from './copy-rows';
import { requireReplaceable } from './load-mode';
import { TableChange } from './table-change';
import type { WorkingTable } from './working-table';

export interface Progress {
  readonly onRows?: (count: number) => void;
  readonly onIndexing?: () => void;
  /** Called while queries that still read the old table keep it from being dropped. */
  readonly onWait?: () => void;
}

export interface Loaded {
  readonly table: PublishedTable;
  readonly added: number;
  readonly replaced: number;
  readonly notes: readonly string[];
}

/** PostgreSQL's codes for a repeated value, a null, and a value too long for an index. */
const KEY_REFUSALS = ['23505', '23502', '54000'];

/** Loads, indexes and publishes a table. */
export function loadTable(
  database: Database,
  planned: PlannedTable,
  options: Progress & { replace?: boolean | undefined } = {},
): Promise<Loaded> {
  return TableChange.make(database, planned.plan, async (change) => {
    const { table: draft, notes } = await draftRows(change, planned, options);
    const table = await change.publish(draft, options.onWait);
    await writeRecipe(change.client, table, NO_RECIPE);
    return { table, added: draft.rowCount ?? 0, replaced: 0, notes };
  });
}

/** Copies the rows into a draft, which takes over the features of any table that it is to replace. */
export async function draftRows(
  change: TableChange,
  planned: PlannedTable,
  options: Progress & { replace?: boolean | undefined },
): Promise<{ table: WorkingTable; notes: string[] }> {
  const { client, existing } = change;
  requireReplaceable(existing, options.replace ?? false);
  if (!existing) await requireUnusedName(client, change.name);
  const sqlName = await change.createDraft(planned.plan);
  const { count: rowCount, plan: copied } = await copyRows(
    client,
    sqlName,
    planned,
    options.onRows,
  );
  options.onIndexing?.();
  const { plan, notes } = await addKey(change, sqlName, copied);
  // Earlier addresses go on working.
  const { formerNames, formerRoots } = existing?.layout ?? {};
  const layout = { ...plan.layout, formerNames, formerRoots };
  return {
    table: {
      ...plan,
      layout,
      type: 'table',
      features: existing?.features ?? {},
      sqlName,
      rowCount,
    },
    notes: [...notesOfPlan(planned), ...notes],
  };
}

export async function requireUnusedName(client: Queryable, name: TableName): Promise<void> {
  const { rowCount } = await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [
    storedName(name),
  ]);
  if (rowCount === 0) return;
  throw new ArchiveError(
    'conflict',
    `The database has a table ${storedName(name)} that Almagest did not load. Choose another name, or publish that one.`,
  );
}

export async function addKey(
  change: TableChange,
  table: string,
  plan: TablePlan,
): Promise<{ plan: TablePlan; notes: string[] }> {
  const { key, btree } = plan.layout;
  const refusal =
    key.length > 0 &&
    (await attempt(
      change.client,
      `ALTER TABLE ${table} ADD PRIMARY KEY (${storedColumns(plan, key).join(', ')})`,
      KEY_REFUSALS,
    ));
  if (!refusal) return { plan, notes: [] };
  const cause =
    refusal.code === '23502' ? 'A row has no value in it.' : (refusal.detail ?? refusal.message);
  if (!plan.keyIsGuess)
    throw invalid(
      `The key ${key.join(', ')} does not tell the rows apart. ${cause} Nothing was changed.`,
    );
  return {
    plan: { ...plan, layout: { ...plan.layout, key: [], btree: [...key, ...btree] } },
    notes: [`${key.join(', ')} looked like a key, and is none. ${cause}`],
  };
}
