import { invalid, publicName, type Database, type PublishedTable } from '@almagest/archive';
import { withColumnNames } from '../columns/names';
import { counted } from '../counted';
import { inForce, readDecisions, recordDecisions } from '../decisions/decisions';
import { fitRows } from '../planning/fit-rows';
import { fitUpdate } from '../planning/fit-update';
import { notesOnLostChoices } from '../planning/lost-choices';
import { notesOfPlan } from '../planning/plan';
import { describeDifferences } from '../recipes/differences';
import { readRecipe, writeRecipe, type Recipe } from '../recipes/recipe';
import { notesOnAccess } from '../tables/access-notes';
import { copyRows } from '../tables/copy-rows';
import { settleForeignKeys } from '../tables/foreign-keys';
import { draftRows, type Loaded, type Progress } from '../tables/load-table';
import { TableChange } from '../tables/table-change';
import type { WorkingTable } from '../tables/working-table';
import { appendRows, type Appended } from './append-rows';
import { followFrames, rememberFrames } from './moved-frames';
import { inUpdate, withMetadataOf, type Revision } from './revision';
import { notesOnGaps, notesOnIdle } from './revision-notes';
import { updateRows } from './update-rows';
import { listVanished, NONE_VANISHED, type Vanished } from './vanished-files';

export interface Revised extends Loaded {
  /** The rows in which an update changed a value. */
  readonly updated: number;
  /** The files of a table of headers that have a new path. They do not count as added. */
  readonly moved: number;
  /** Those that are gone. Their rows have gone too, if the table was loaded anew or pruned. */
  readonly lost: Vanished;
  /** In its metadata and features. */
  readonly differences: readonly string[];
}

/** Makes all of a revision, or none of it. */
export function reviseTable(
  database: Database,
  revision: Revision,
  progress: Progress = {},
): Promise<Revised> {
  return TableChange.make(database, revision.name, async (change) => {
    const { client, existing } = change;
    const earlier = await readRecipe(client, existing);
    await recordDecisions(client, revision.name, revision.decisions ?? []);
    const rows = await changeRowsAndFollow(change, revision, earlier, progress);
    const { table, updated, notes } = await makeUpdates(change, rows.table, revision);
    const { plan, recipe } = withMetadataOf(table, earlier, revision);
    const idle = await notesOnIdle(client, plan, revision.decisions ?? []);
    const published = await change.publish(plan, progress.onWait);
    await writeRecipe(client, published, recipe);
    return {
      ...rows,
      table: published,
      updated,
      differences: existing
        ? describeDifferences({ table: existing, recipe: earlier }, { table: published, recipe })
        : [],
      notes: [
        ...rows.notes,
        ...notes,
        ...idle,
        ...(await settleForeignKeys(client, published, revision.descriptor.foreign_keys)),
        ...(await notesOnAccess(client, existing, published, revision.rows.kind === 'add')),
      ],
    };
  });
}

async function changeRowsAndFollow(
  change: TableChange,
  revision: Revision,
  earlier: Recipe,
  progress: Progress,
): Promise<Appended & Pick<Revised, 'moved' | 'lost'>> {
  const { client, existing } = change;
  const { rows, isGone, applying, pathsFrom } = revision;
  const isReload = rows.kind === 'load';
  const follows =
    existing?.origin === 'headers' && (isReload ? rows.planned.plan.origin === 'headers' : isGone);
  if (follows) await rememberFrames(client, await change.current());
  const changed = await changeRows(change, revision, progress);
  const mustKeepRows = isReload && applying?.prune === false;
  if (!follows) {
    if (mustKeepRows && existing && !earlier.source) requireNoFewerRows(existing, changed.table);
    return { ...changed, moved: 0, lost: NONE_VANISHED };
  }

  const table = {
    ...changed.table,
    layout: { ...changed.table.layout, pathsFrom: pathsFrom ?? changed.table.layout.pathsFrom },
  };
  const withdrawn = inForce(await readDecisions(client, existing), 'withdraw').map(
    ({ value }) => value,
  );
  const followed = await followFrames(client, table, {
    isGone: isReload ? undefined : isGone,
    prune: applying?.prune ?? false,
    withdrawn,
  });
  if (mustKeepRows && followed.lost.count > 0)
    throw invalid(
      `It must be loaded anew, which would drop the rows of ${counted(followed.lost.count, 'file')} that cannot be found or read. To allow that, add --prune.${listVanished(followed.lost)}`,
    );
  return { ...changed, ...followed, added: changed.added - (isReload ? 0 : followed.moved) };
}

/** Nothing says where the rows of a table from an earlier version came from. */
function requireNoFewerRows(before: PublishedTable, { rowCount = 0 }: WorkingTable): void {
  if (rowCount < (before.rowCount ?? 0))
    throw invalid(
      `Its source has ${counted(rowCount, 'row')}, and ${publicName(before)} has ${String(before.rowCount)} now. To drop the others, add --prune.`,
    );
}

async function changeRows(
  change: TableChange,
  { rows, applying }: Revision,
  progress: Progress,
): Promise<Appended> {
  if (rows.kind === 'keep')
    return { table: await change.current(), added: 0, replaced: 0, notes: [] };
  const { source } = rows;
  if (rows.kind === 'load') {
    const { table, notes } = await draftRows(change, rows.planned, {
      ...progress,
      replace: rows.replace,
    });
    const added = table.rowCount ?? 0;
    const lost = applying ? [] : notesOnLostChoices(change.existing?.layout, table.layout);
    const replaced = rows.planned.layers ? (source.rowCount ?? added) - added : 0;
    return { table, added, replaced, notes: [...(source.notes ?? []), ...notes, ...lost] };
  }
  const old = await change.current();
  const fitted = { ...(await fitRows(old, withColumnNames(source))), layers: rows.layers };
  const appended = await appendRows(change, old, fitted.plan, async (target) => {
    const copied = await copyRows(change.client, target, fitted, progress.onRows);
    progress.onIndexing?.();
    return copied;
  });
  const notes = [
    ...(source.notes ?? []),
    ...appended.notes,
    ...notesOfPlan(fitted),
    ...notesOnGaps(old, source, appended.replaced),
  ];
  return { ...appended, notes };
}

async function makeUpdates(
  change: TableChange,
  given: WorkingTable,
  { updates = [], descriptor, applying }: Revision,
): Promise<{ table: WorkingTable; updated: number; notes: string[] }> {
  let [table, updated] = [given, 0];
  const notes: string[] = [];
  for (const update of updates) {
    const planned = await fitUpdate(table, update.source, descriptor).catch(inUpdate(update));
    const done = await updateRows(change, table, planned).catch(inUpdate(update));
    // The archive's file may list a correction for a row that is pruned, or is yet to come.
    if (done.unmatched && !applying)
      throw invalid(`${update.path}: ${done.unmatched} Nothing was changed.`);
    const own = [...done.notes, ...(done.unmatched ? [done.unmatched] : [])];
    notes.push(...(update.source.notes ?? []), ...own.map((note) => `${update.path}: ${note}`));
    [table, updated] = [done.table, updated + done.replaced];
  }
  return { table, updated, notes };
}
