import { opendir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { invalid } from '@almagest/archive';
import type { Layout } from '@almagest/archive/publishing';
import { inForce, readDecisions } from '../decisions/decisions';
import {
  hasMetAll,
  NO_FRAMES,
  pathOfFrame,
  withRows,
  type ReadRows,
} from '../revisions/row-source';
import { findVanished } from '../revisions/vanished-files';
import { exists, isWithin, isWithinAny } from '../sources/patterns';
import { Misstatement } from '../yaml/misstatement';
import type { ApplyContext, RowsPlan, Wanted } from './context';

/** Scans the folders of a table of headers. Undefined if it is new, and has no frames yet. */
export async function planFrameRows(
  { name, entry, descriptor, existing, recipe, reloadCauses: causes }: Wanted,
  { paths, root }: { readonly paths: readonly string[]; readonly root: string },
  { database, sources, events, prune }: ApplyContext,
): Promise<RowsPlan | undefined> {
  const outside = paths.find((path) => !isWithin(root, path));
  if (outside)
    throw new Misstatement(`The source ${outside} is not in the root of the files, ${root}.`, [
      'files',
    ]);
  // The addresses of a table that `ingest` made have absolute paths, and must go on working.
  const isAbsolute = existing?.origin === 'headers' && !existing.layout?.pathsFrom;
  const pathsFrom = isAbsolute ? undefined : root;
  if (prune) await requireMounted(paths.filter((path) => recipe.source?.patterns.includes(path)));
  const { reading = {}, decisions = [] } = entry;
  const isAddedTo = existing !== undefined && causes.length === 0;
  const withdrawing = decisions.flatMap(({ file, withdrawn }) => (withdrawn && file ? file : []));
  const read = await sources.hold<ReadRows>((use) =>
    withRows(
      { name, paths, headers: true, pathsFrom, reading, descriptor, withdrawing },
      { client: database.pool, table: existing, isAddedTo },
      events,
      use,
    ),
  );
  const { source, unchanged } = read;
  if (source.rowCount === 0 && unchanged === 0) {
    if (!existing) return undefined;
    // Pruning must not empty a table whose disk is not mounted.
    throw invalid(`${NO_FRAMES} Is its disk mounted?`);
  }
  const plan = {
    pathsFrom,
    formerRoots: formerRootsOf(existing?.layout, root, paths),
    causes,
    // Those of rows that are loaded come with the load.
    notes: source.rowCount === 0 ? (source.notes ?? []) : [],
    source: { patterns: entry.source ?? [], files: [], headers: true, reading },
  };
  if (!existing || !isAddedTo) return { ...plan, rows: { kind: 'load', source } };

  const rows =
    source.rowCount === 0 ? ({ kind: 'keep' } as const) : ({ kind: 'add', source } as const);
  if (await hasMetAll(database.pool, existing, read)) return { ...plan, rows };
  const scanned = new Set(paths);
  const isGone = async (value: string): Promise<boolean> => {
    const path = pathOfFrame(value, pathsFrom);
    return !(isWithinAny(scanned, path) && (await exists(path)));
  };
  const vanished = await findVanished(database, existing, 'filehand', isGone);
  const withdrawn = inForce(await readDecisions(database.pool, existing), 'withdraw');
  const lacksWithdrawn = (await Promise.all(withdrawn.map(({ value }) => isGone(value)))).includes(
    true,
  );
  // Only a new file can be one that has moved.
  const hasWork =
    rows.kind === 'add' ? vanished.count > 0 || lacksWithdrawn : prune && vanished.count > 0;
  return { ...plan, rows, vanished, isGone: hasWork ? isGone : undefined };
}

/** A further source, as on a second disk, widens the root and so lengthens every path. */
function formerRootsOf(
  layout: Layout | undefined,
  root: string,
  paths: readonly string[],
): Layout['formerRoots'] {
  const { pathsFrom: earlier, formerRoots = [] } = layout ?? {};
  if (
    !earlier ||
    earlier === root ||
    !isWithin(root, earlier) ||
    !paths.some((path) => isWithin(earlier, path))
  )
    return layout?.formerRoots;
  return ['', ...formerRoots].map((folder) => join(relative(root, earlier), folder));
}

/** A disk that is not mounted leaves an empty folder. */
async function requireMounted(paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    const folder = await opendir(path).catch(() => undefined);
    if (!folder) continue;
    const first = await folder.read().finally(() => folder.close());
    if (!first)
      throw invalid(
        `The source ${path} is empty. Is its disk mounted? If it is gone for good, take it out of the file.`,
      );
  }
}
