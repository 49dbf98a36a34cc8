import type { PublishedTable } from '@almagest/archive';
import type { IncomingTable } from '@almagest/formats';
import { findColumn } from '../columns/look-up';
import type { Descriptor } from '../descriptor/descriptor';
import type { Recipe } from '../recipes/recipe';
import { foresee, type ForeseenTable } from '../revisions/foresee';
import { planLoad } from '../revisions/plan-load';
import type { Revision } from '../revisions/revision';
import type { ApplyContext, RowsPlan, Wanted } from './context';
import { requireNothingLost } from './file-rows';
import { readUpdates, type UpdateFiles } from './update-files';
import { digestOf } from './wanted-table';

export interface Foreseen {
  readonly revision: Revision;
  readonly table: ForeseenTable;
  readonly recipe: Recipe;
  readonly causes: readonly string[];
}

/** The revision that makes a table match its entry, and what the table will then be. */
export async function revisionOf(
  wanted: Wanted,
  { rows: given, source, pathsFrom, formerRoots, isGone, causes }: RowsPlan,
  { paths, record, hasNews, kept }: UpdateFiles,
  context: ApplyContext,
): Promise<Foreseen> {
  const { name, entry, descriptor, existing, recipe } = wanted;
  if (given.kind === 'load') requireNothingLost(kept, causes);
  const rows =
    given.kind === 'load'
      ? await planLoad(name, given.source, {
          descriptor: withKeyOf(existing, descriptor, given.source),
          updates: await readUpdates(paths, entry, undefined, context),
          layers: given.layers,
          origin: entry.headers ? 'headers' : 'files',
          keepNames: entry.keep_names,
          replace: true,
        })
      : given;
  // A row that is delivered again must get its corrections again.
  const needed = rows.kind !== 'keep' || hasNews ? paths : [];
  const revision = {
    name,
    rows,
    pathsFrom,
    formerRoots,
    isGone,
    updates: await readUpdates(
      needed,
      entry,
      rows.kind === 'load' ? rows.planned.plan : existing,
      context,
    ),
    descriptor,
    origins: () => ({
      source,
      updates: record,
      appliedFrom: context.path,
      entryDigest: digestOf(entry),
    }),
    applying: { prune: context.prune },
  };
  const renamed = existing && { ...existing, ...name };
  const before = renamed?.layout && { ...renamed, layout: renamed.layout };
  return { revision, causes, ...(await foresee(context.database, before, recipe, revision)) };
}

/** A key that was guessed once stays, so that a row which a later file repeats is not taken for a second one. */
function withKeyOf(
  existing: PublishedTable | undefined,
  descriptor: Descriptor,
  { fields }: IncomingTable,
): Descriptor {
  const key = existing?.origin === 'files' ? existing.layout?.key : undefined;
  const isThere = key?.length && key.every((column) => findColumn({ columns: fields }, column));
  return isThere ? { ...descriptor, key: descriptor.key ?? key } : descriptor;
}
