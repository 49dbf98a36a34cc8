import { invalid, publicName, type Database, type PublishedTable } from '@almagest/archive';
import { withColumnNames } from '../columns/names';
import { counted } from '../counted';
import { inForce, readDecisions, recordDecisions, type Decision } from '../decisions/decisions';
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
import { rowsOf, type WorkingTable } from '../tables/working-table';
import { appendRows, type Appended } from './append-rows';
import { settleInheritance } from './inheritance';
import { checkLeaks, notesOnLeaksOf } from './leaks';
import { followFrames, rememberFrames } from './moved-frames';
import { rememberHidden, watchReleases } from './released-rows';
import { findDecidedRows, followFileDecisions } from './renamed-files';
import { inUpdate, withMetadataOf, type Revision } from './revision';
import { notesOnGaps, notesOnIdle } from './revision-notes';
import { notesOnRules } from './rule-notes';
import { notesOnTwins, notesOnTwinsPrograms, rememberLoaded } from './twin-frames';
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

/**
 * Makes all of a revision, or none of it. A rehearsal does all that keeps no query waiting, tells what
 * it came to, and undoes it.
 */
export function reviseTable(
  database: Database,
  given: Revision,
  progress: Progress = {},
  { isRehearsal = false } = {},
): Promise<Revised> {
  const work = async (change: TableChange): Promise<Revised> => {
    const { client, existing } = change;
    const recorded = await readRecipe(client, existing);
    const inherited = await settleInheritance(client, existing, recorded, given);
    const { revision, earlier } = inherited;
    await recordDecisions(client, revision.name, revision.decisions ?? []);
    const isWatched = await rememberHidden(client, existing);
    const decidedRows =
      existing?.origin === 'files' ? await findDecidedRows(client, await change.current()) : [];
    const rows = await changeRowsAndFollow(change, revision, earlier, progress);
    const { table: updatedTable, updated, notes } = await makeUpdates(change, rows.table, revision);
    const { plan, recipe } = withMetadataOf(updatedTable, earlier, revision);
    if (revision.rows.kind !== 'keep' || updated > 0)
      notes.push(...(await followFileDecisions(client, plan, decidedRows)));
    if (revision.applying && rows.replaced > 0) requireSureKey(plan, revision);
    notes.push(...(await notesOnIdle(client, plan, revision.decisions ?? [])));
    const releases =
      existing && isWatched ? await watchReleases(client, existing, plan, rows.moved > 0) : [];

    const table = isRehearsal
      ? { ...(await change.prepare(plan)).table, examples: [] }
      : await change.publish(plan, progress.onWait);
    if (!isRehearsal) {
      await writeRecipe(client, table, recipe);
      notes.push(...(await settleForeignKeys(client, table, revision.descriptor.foreign_keys)));
    }
    const unarranged = isRehearsal ? rowsOf(plan) : undefined;
    notes.push(
      ...(await checkLeaks(client, table, {
        isStrict: revision.applying !== undefined,
        unarranged,
      })),
    );
    if (!isRehearsal) notes.push(...(await notesOnLeaksOf(client, table)));
    notes.push(...(await notesOnRules(client, table, { unarranged, isAlone: !revision.applying })));
    const loaded = { isAppend: revision.rows.kind === 'add', unarranged };
    const access = await notesOnAccess(client, existing, table, loaded);
    if (revision.rows.kind !== 'keep')
      releases.push(...(await notesOnTwins(client, table, loaded)));
    // An update can change the program of any row.
    const isOnlyAppend = loaded.isAppend && updated === 0;
    releases.push(
      ...(await notesOnTwinsPrograms(client, table, { isAppend: isOnlyAppend, unarranged })),
    );
    return {
      ...rows,
      table,
      updated,
      differences: existing
        ? describeDifferences({ table: existing, recipe: recorded }, { table, recipe })
        : [],
      notes: [...rows.notes, ...inherited.notes, ...notes, ...access, ...releases],
    };
  };
  return TableChange.make(database, given.name, work, { isRehearsal });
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
  const mustKeepRows = isReload && applying?.prune === false;
  const decisions = existing ? await readDecisions(client, existing) : [];
  if (existing?.origin !== 'headers' || !mayHaveNewPaths(revision, decisions)) {
    const changed = await changeRows(change, revision, progress);
    if (mustKeepRows && existing && !earlier.source) requireNoFewerRows(existing, changed.table);
    return { ...changed, moved: 0, lost: NONE_VANISHED };
  }

  await rememberFrames(client, await change.current());
  const changed = await changeRows(change, revision, progress);
  const followed = await followFrames(
    client,
    {
      ...changed.table,
      layout: { ...changed.table.layout, pathsFrom: pathsFrom ?? changed.table.layout.pathsFrom },
    },
    {
      isReload,
      isGone,
      hasCorrectedTimes: (revision.updates ?? []).some(({ source }) =>
        source.fields.some(({ name }) => name === 'utdatetime'),
      ),
      formerRoot: pathsFrom === existing.layout?.pathsFrom ? undefined : revision.formerRoots?.[0],
      prune: applying?.prune ?? false,
      withdrawn: inForce(decisions, 'withdraw').map(({ value }) => value),
    },
  );
  if (mustKeepRows && followed.lost.count > 0)
    throw invalid(
      `It must be loaded anew, which would drop the rows of ${counted(followed.lost.count, 'file')} that cannot be found or read. To allow that, add --prune.${listVanished(followed.lost)}`,
    );
  const added = changed.added - (isReload ? 0 : followed.moved);
  return { ...changed, ...followed, added, notes: [...changed.notes, ...followed.notes] };
}

/** Looking takes a pass over all rows. A copy matters only if a frame has something to pass on. */
function mayHaveNewPaths(
  { rows, isGone, updates = [] }: Revision,
  decisions: readonly Decision[],
): boolean {
  if (rows.kind === 'load') return rows.planned.plan.origin === 'headers';
  const canPassOn = updates.length > 0 || decisions.some(({ subject }) => subject === 'file');
  return isGone !== undefined || (rows.kind === 'add' && canPassOn);
}

/** A column called `id` may only number the rows of each file, and then every night would erase the last. */
function requireSureKey({ layout: { key }, origin }: WorkingTable, { descriptor }: Revision): void {
  const [name = ''] = key;
  if (
    origin !== 'files' ||
    descriptor.key ||
    !/^(\w+_)?(id|name)$/i.test(name) ||
    name === 'source_id'
  )
    return;
  throw invalid(
    `Rows of a later file would replace earlier ones with the same ${name}, which was only guessed to be the key. Write "key: ${name}" if that is right, and else the real key, or "key: none".`,
  );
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
    if (old.origin === 'headers') await rememberLoaded(change.client, target);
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
    // Its key was found among its columns, so there is no doubt about its header.
    const doubts = update.source.notes?.filter(
      (note) => !/taken for the header|^To name the columns/.test(note),
    );
    notes.push(...(doubts ?? []), ...own.map((note) => `${update.path}: ${note}`));
    [table, updated] = [done.table, updated + done.replaced];
  }
  return { table, updated, notes };
}
