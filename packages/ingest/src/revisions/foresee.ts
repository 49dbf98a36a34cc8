import type { Database, PublishedTable } from '@almagest/archive';
import { columnDefinitions } from '@almagest/archive/publishing';
import { withColumnNames } from '../columns/names';
import { checkFeatures } from '../features/features';
import { fitRows } from '../planning/fit-rows';
import { fitUpdate } from '../planning/fit-update';
import type { TablePlan } from '../planning/plan';
import type { Recipe } from '../recipes/recipe';
import { inUpdate, withMetadataOf, type Revision } from './revision';

export type ForeseenTable = TablePlan & Pick<PublishedTable, 'type' | 'features'>;

const EMPTY = 'pg_temp.foreseen';

/**
 * What a revision would make of a table, with nothing changed. It throws for each mistake that shows
 * before rows are written.
 */
export async function foresee(
  database: Database,
  existing: ForeseenTable | undefined,
  earlier: Recipe,
  revision: Revision,
): Promise<{ table: ForeseenTable; recipe: Recipe }> {
  const { rows, updates = [], descriptor } = revision;
  let plan: TablePlan | undefined = rows.kind === 'load' ? rows.planned.plan : existing;
  if (!plan) throw new RangeError('A table that is not loaded must exist');
  if (rows.kind === 'add') plan = (await fitRows(plan, withColumnNames(rows.source))).plan;
  for (const update of updates)
    plan = (await fitUpdate(plan, update.source, descriptor).catch(inUpdate(update))).plan;
  const whole: ForeseenTable = { ...plan, type: 'table', features: existing?.features ?? {} };
  const { plan: table, recipe } = withMetadataOf(whole, earlier, revision);
  return { table: { ...table, features: await checkWithoutRows(database, table) }, recipe };
}

/** The features that a table will have, checked against its columns. */
export function checkWithoutRows(
  database: Database,
  table: ForeseenTable,
): Promise<PublishedTable['features']> {
  return database.transaction(async (client) => {
    await client.query(
      `CREATE TABLE ${EMPTY} (${columnDefinitions(table.columns)}) ON COMMIT DROP`,
    );
    return (await checkFeatures(table, table.choices ?? {}, { client, sqlName: EMPTY })).features;
  });
}
