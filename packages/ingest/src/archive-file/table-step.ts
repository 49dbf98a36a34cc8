import { invalid, publicName, type PublishedTable, type TableName } from '@almagest/archive';
import { findRenamed } from '@almagest/archive/publishing';
import { someOf } from '../counted';
import { readDecisions } from '../decisions/decisions';
import { describeDifferences } from '../recipes/differences';
import { readRecipe } from '../recipes/recipe';
import type { Vanished } from '../revisions/vanished-files';
import { folderAround } from '../sources/patterns';
import { readTableName } from '../table-names';
import { requireLoadedByAlmagest } from '../tables/load-mode';
import { requireUnusedName } from '../tables/load-table';
import { Misstatement } from '../yaml/misstatement';
import type { ApplyContext, RowsPlan, Wanted } from './context';
import { newDecisions } from './decision-entries';
import { notesOnKept, planFileRows } from './file-rows';
import { planFrameRows } from './frame-rows';
import type { TableEntry } from './schema';
import { revisionOf, type Foreseen } from './table-revision';
import { compareUpdates } from './update-files';
import { causesOfReload, descriptorOf, findExisting, pathsOf } from './wanted-table';

/** What `apply` is to do with a table that Almagest loads. */
export interface TableStep extends Foreseen {
  readonly kind: 'revise';
  readonly renamedFrom: TableName | undefined;
  readonly isNew: boolean;
  readonly rowsBefore: number | undefined;
  /** Only the recipe is to be written. */
  readonly isIdle: boolean;
  /** The FITS files that are no longer where they were. */
  readonly vanished: Vanished | undefined;
  readonly notes: readonly string[];
}

/** Reads what is new of a table, and checks its entry. Undefined if it is new, and its source is empty so far. */
export async function planTableStep(
  written: string,
  entry: TableEntry,
  context: ApplyContext,
): Promise<TableStep | undefined> {
  const { database, tables, prune } = context;
  const name = readTableName(written);
  const existing = findExisting(written, entry, tables);
  const renamedFrom = await checkName(name, existing, context);
  const recipe = await readRecipe(database.pool, existing);
  if (!existing) await requireNoPredecessor(entry, context);
  const { source, headers, updates: patterns = [] } = entry;
  const paths = await pathsOf('source', source ?? [], recipe.source);
  const root = source && headers && (entry.files?.root ?? (await folderAround(source)));
  const descriptor = descriptorOf(entry, existing, root);
  const updates = await compareUpdates(
    patterns,
    await pathsOf('updates', patterns, recipe.updates),
    recipe.updates,
    prune,
  );
  const reloadCauses = [
    ...causesOfReload(entry, descriptor, existing, recipe),
    ...updates.reloadCauses,
  ];
  const wanted = { name, entry, descriptor, existing, recipe, reloadCauses };

  const plan = await planRows(wanted, paths, root, context);
  if (!plan) return undefined;
  const {
    revision,
    table,
    recipe: next,
    causes,
  } = await revisionOf(wanted, plan, updates, context).catch(async (error: unknown) => {
    if (plan.rows.kind !== 'add' || headers || error instanceof Misstatement) throw error;
    // New files that the table's columns cannot hold may fit when all are read together.
    const anew = { ...wanted, reloadCauses: ['a new file needs other columns or types'] };
    return planFileRows(anew, paths, context)
      .then((rows) => revisionOf(anew, rows, updates, context))
      .catch(() => {
        throw error;
      });
  });
  const recorded = await readDecisions(database.pool, existing ?? { ...table, ...name });
  const { decisions, notes } = newDecisions(entry.decisions ?? [], {
    table,
    root,
    recorded,
    operator: context.operator,
  });
  const before = existing && { table: existing, recipe };
  const differences = before ? describeDifferences(before, { table, recipe: next }) : [];
  const hasWork = [
    revision.rows.kind !== 'keep',
    revision.isGone,
    revision.updates?.length,
    decisions.length,
    differences.length,
  ];
  return {
    kind: 'revise',
    revision: { ...revision, decisions },
    renamedFrom,
    isNew: !existing,
    rowsBefore: existing?.rowCount,
    table,
    recipe: next,
    isIdle: !hasWork.some(Boolean),
    causes,
    vanished: plan.vanished,
    notes: [...plan.notes, ...notes, ...notesOnKept(updates.kept)],
  };
}

/** Returns the name that the table has now, if it is to be renamed. */
async function checkName(
  name: TableName,
  existing: PublishedTable | undefined,
  context: ApplyContext,
): Promise<TableName | undefined> {
  requireLoadedByAlmagest(existing);
  if (existing && publicName(existing) === publicName(name)) return undefined;
  await requireUnusedName(context.database.pool, name);
  if (existing) return { schema: existing.schema, name: existing.name };
  const successor = findRenamed(context.tables, publicName(name));
  // The table would be loaded a second time, and without its decisions.
  if (successor && !context.listed.has(successor))
    throw invalid(
      `The table ${publicName(name)} is now called ${publicName(successor)}. Change its name in this file.`,
    );
  return undefined;
}

/** A table whose name was changed without `renamed_from` would be published again, without its decisions. */
async function requireNoPredecessor(
  { source }: TableEntry,
  { database, tables, listed }: ApplyContext,
): Promise<void> {
  for (const table of tables.filter(
    (one) => source && one.origin !== 'standard' && !listed.has(one),
  )) {
    const { patterns = [] } = (await readRecipe(database.pool, table)).source ?? {};
    const isGuarded = table.features.embargo ?? (await readDecisions(database.pool, table))[0];
    if (isGuarded && patterns.some((pattern) => source?.includes(pattern)))
      throw invalid(
        `This table is new, and has the source of ${publicName(table)}, which the file no longer has. To rename that with its decisions, add "renamed_from: ${publicName(table)}". Otherwise drop it first.`,
      );
  }
}

async function planRows(
  wanted: Wanted,
  paths: readonly string[],
  root: string | undefined,
  context: ApplyContext,
): Promise<RowsPlan | undefined> {
  const { entry, existing, recipe, reloadCauses } = wanted;
  if (root) return planFrameRows(wanted, { paths, root }, context);
  if (entry.source)
    return existing || paths.length > 0 ? planFileRows(wanted, paths, context) : undefined;
  if (reloadCauses.length > 0)
    throw invalid(`It must be loaded anew, since ${someOf(reloadCauses)}, and it has no source.`);
  return { rows: { kind: 'keep' }, source: recipe.source, causes: [], notes: [] };
}
