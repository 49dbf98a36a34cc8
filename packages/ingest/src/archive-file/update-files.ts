import type { PublishedTable } from '@almagest/archive';
import type { IncomingTable } from '@almagest/formats';
import { textInTable } from '../planning/text-columns';
import {
  compareFiles,
  fingerprint,
  hasOnlyGrown,
  type LoadedFile,
  type LoadedFiles,
} from '../recipes/loaded-files';
import type { Update } from '../revisions/revision';
import { withFiles } from '../sources/table-files';
import type { ApplyContext } from './context';
import { describeChanges, stillNeeded } from './file-rows';
import type { TableEntry } from './schema';

export interface UpdateFiles {
  readonly paths: readonly string[];
  readonly record: LoadedFiles | undefined;
  /** They have values that the table lacks. */
  readonly hasNews: boolean;
  /** An update that has changed or gone leaves values behind that only the source can put right. */
  readonly reloadCauses: readonly string[];
  /** Those that were made, and are gone. */
  readonly kept: readonly LoadedFile[];
}

export async function compareUpdates(
  patterns: readonly string[],
  paths: readonly string[],
  earlier: LoadedFiles | undefined,
  prune: boolean,
): Promise<UpdateFiles> {
  const files = await fingerprint(paths, {}, earlier?.files);
  const changes = compareFiles(earlier?.files ?? [], files);
  const changed = [];
  for (const [before, now] of changes.changed)
    if (!now || !(await hasOnlyGrown(before, now))) changed.push([before, now] as const);
  // Taking an update out of the archive's file drops no row: it brings the source's values back.
  const isUnnamed = ({ path, isByHand }: LoadedFile): boolean =>
    !isByHand && earlier?.patterns.includes(path) === true && !patterns.includes(path);
  const kept = prune
    ? []
    : stillNeeded(changes, earlier, patterns).filter((file) => !isUnnamed(file));
  return {
    paths,
    record:
      kept.length + patterns.length > 0 ? { patterns, files: [...kept, ...files] } : undefined,
    hasNews: changes.added.length + changes.changed.length > 0,
    reloadCauses: describeChanges({ ...changes, changed }, kept),
    kept,
  };
}

/** With the table, its text stays as it is written, even where it looks like a number. */
export async function readUpdates(
  paths: readonly string[],
  { reading = {} }: TableEntry,
  table: Pick<PublishedTable, 'columns'> | undefined,
  { sources }: ApplyContext,
): Promise<Update[]> {
  const { encoding, dateOrder, decimal, nulls } = reading;
  const options = { encoding, dateOrder, decimal, nulls, keepsText: table && textInTable(table) };
  const updates: Update[] = [];
  for (const path of paths)
    updates.push({
      path,
      source: await sources.hold<IncomingTable>((use) => withFiles([path], options, use)),
    });
  return updates;
}
