import { join } from 'node:path';
import type { Database, PublishedTable } from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import { spellingOf } from '../columns/names';
import { FEATURE_NAMES, type FeatureName } from '../features/features';
import { readRecipe, type Recipe } from '../recipes/recipe';
import { isSample } from '../recipes/sample-mark';
import { notesOnKept, recipeToInherit, SAMPLE_FEATURES } from '../revisions/inheritance';
import { planLoad } from '../revisions/plan-load';
import { reviseTable } from '../revisions/revise-table';
import { requireReplaceable } from '../tables/load-mode';
import type { Loaded } from '../tables/load-table';
import { hasOtherSource, recordOf } from './mirror-record';
import { advising, descriptorOf, type MirrorEvents, type MirrorRequest } from './source';
import { fetchWhole } from './whole-copy';

export interface CopyRequest extends MirrorRequest {
  readonly replace: boolean;
  /** Publish the columns as the service spells them. */
  readonly keepNames?: boolean | undefined;
}

/** Copies a table from another TAP service, and publishes the copy. */
export async function mirrorTable(
  database: Database,
  request: CopyRequest,
  events: MirrorEvents,
): Promise<Loaded> {
  const { source, name, replace, keepNames } = request;
  const descriptor = await descriptorOf(request);
  // The load checks this too, but only after a fetch that may take hours.
  requireReplaceable(await findPublished(database.pool, name), replace);
  const { table, principal, discard } = await fetchWhole(request, events).catch(
    advising('Run the same command again to go on from here.'),
  );

  const existing = await findPublished(database.pool, name);
  const marked = principal?.map(keepNames ? spellingOf : ({ name }) => name);
  const rows = await planLoad(name, table, {
    descriptor: { ...descriptor, principal: descriptor.principal ?? marked },
    kept: recipeToInherit(existing, await readRecipe(database.pool, existing)).stated,
    keepNames,
    replace,
  });
  request.signal.throwIfAborted();
  const loaded = await reviseTable(
    database,
    {
      name,
      rows,
      descriptor,
      // No file can make the copy again.
      origins: () => ({
        source: undefined,
        updates: undefined,
        appliedFrom: undefined,
        mirror: recordOf(source, 0),
      }),
      unfitFeatures: (replaced, recipe) => unfitFeatures(replaced, recipe, request),
    },
    events.progressFor(table.rowCount),
  );
  await discard();
  return { ...loaded, notes: [...loaded.notes, ...notesOnKept(loaded.table, descriptor)] };
}

/** The features of a replaced table that would be wrong for a mirror's rows. Only the sample's embargo is ever among them. */
function unfitFeatures(
  replaced: PublishedTable,
  recipe: Recipe,
  { source, home }: MirrorRequest,
): readonly FeatureName[] {
  // Anybody can fetch these rows from their service, so the sample's embargo would protect nothing.
  if (isSample(replaced)) return FEATURE_NAMES;
  // The other service's rows must not decide which of the operator's files are given out.
  if (hasOtherSource(replaced, recipe, source)) return ['files'];
  // This was the sample until it got another description, or until an earlier release mirrored over it.
  return !recipe.mirror && replaced.features.files?.root === join(home, 'sample')
    ? SAMPLE_FEATURES
    : [];
}
