import { basename } from 'node:path';
import { invalid } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { findColumn } from '../columns/look-up';
import { someOf } from '../counted';
import {
  compareFiles,
  fingerprint,
  type FileChanges,
  type LoadedFile,
  type LoadedFiles,
} from '../recipes/loaded-files';
import { withRows, type ReadRows } from '../revisions/row-source';
import type { ApplyContext, RowsPlan, Wanted } from './context';

/** Compares the files of a table with those that it was loaded from, and reads those that it needs. */
export async function planFileRows(
  { name, entry, descriptor, existing, recipe, reloadCauses }: Wanted,
  paths: readonly string[],
  { database, sources, events, prune }: ApplyContext,
): Promise<RowsPlan> {
  const { source: patterns = [], reading = {}, keep_names: keepNames } = entry;
  const files = await fingerprint(paths, reading, recipe.source?.files);
  const changes = compareFiles(recipe.source?.files ?? [], files);
  const kept = prune ? [] : stillNeeded(changes, recipe.source, patterns);
  const added = changes.added.map(({ path }) => path);
  const causes = [
    ...reloadCauses,
    ...(existing && !recipe.source ? ['it has no record of its files'] : []),
    ...describeChanges(changes, kept),
    // Such as a file that a ReadMe describes.
    ...(recipe.source && added.some((path) => !paths.includes(path)) ? ['it has new files'] : []),
  ];
  const source = { patterns, files: [...kept, ...files], keepNames, reading };
  const mayLack = (column: Field): boolean =>
    [...(descriptor.columns?.keys() ?? [])].some((written) =>
      findColumn({ columns: [column] }, written),
    );
  const read = (some: readonly string[], isAddedTo: boolean): Promise<ReadRows> =>
    sources.hold((use) =>
      withRows(
        { name, paths: some, keepNames, reading, descriptor, mayLack },
        { client: database.pool, table: existing, isAddedTo },
        events,
        use,
      ),
    );

  if (!existing || causes.length > 0) {
    requireNothingLost(kept, causes);
    if (paths.length === 0)
      throw invalid(
        `It must be loaded anew, since ${someOf(causes)}, and none of its files is there.`,
      );
    const { source: rows, rowCounts: layers } = await read(paths, false);
    const emptied = changes.changed.find(([, now]) => now && layers[paths.indexOf(now.path)] === 0);
    if (emptied && !prune)
      throw invalid(
        `${emptied[0].path} has no rows any more. Is it still being copied? To drop those that it had, add --prune.`,
      );
    return { rows: { kind: 'load', source: rows, layers }, source, causes, notes: [] };
  }
  const notes = notesOnKept(kept);
  if (added.length === 0) return { rows: { kind: 'keep' }, source, causes, notes };
  const { source: rows, rowCounts: layers } = await read(added, true);
  return { rows: { kind: 'add', source: rows, layers }, source, causes, notes };
}

/** The missing files whose rows must stay. One that the archive's file named, and has replaced by another, is not among them. */
export function stillNeeded(
  { missing, added }: FileChanges,
  earlier: LoadedFiles | undefined,
  patterns: readonly string[],
): LoadedFile[] {
  const isReplaced = ({ path, isByHand }: LoadedFile): boolean =>
    !isByHand &&
    added.length > 0 &&
    earlier?.patterns.includes(path) === true &&
    !patterns.includes(path);
  return missing.filter((file) => !isReplaced(file));
}

/** Why the rows of these files must be loaded anew. */
export function describeChanges(
  { missing, changed }: FileChanges,
  kept: readonly LoadedFile[],
): string[] {
  const [first] = changed;
  const isInPlace = first && basename(first[0].path) === basename(first[1]?.path ?? '');
  return [
    ...missing
      .filter((file) => !kept.includes(file))
      .map(({ path }) => `${basename(path)} is gone`),
    ...(first
      ? [isInPlace ? `${basename(first[0].path)} has changed` : 'its files have another order']
      : []),
  ];
}

export function requireNothingLost(kept: readonly LoadedFile[], causes: readonly string[]): void {
  if (kept.length === 0) return;
  throw invalid(
    `It must be loaded anew, since ${someOf(causes)}. That would drop what came from ${namesOf(kept)}, which is gone or not named here. To allow that, add --prune.`,
  );
}

export function notesOnKept(kept: readonly LoadedFile[]): string[] {
  return kept.length > 0
    ? [`Vanished, or not named here: ${namesOf(kept)}. What came from there stays until --prune.`]
    : [];
}

function namesOf(files: readonly LoadedFile[]): string {
  return someOf(
    files.map(({ path, isOverwritten }) => (isOverwritten ? `an earlier ${path}` : path)),
  );
}
