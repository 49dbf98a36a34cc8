import { ArchiveError, invalid, quoted, type PublishedTable } from '@almagest/archive';
import { describeDifferences } from '../recipes/differences';
import { readRecipe } from '../recipes/recipe';
import { checkWithoutRows, type ForeseenTable } from '../revisions/foresee';
import { planAdoption, type Adoption } from '../tables/adopt-table';
import { Misstatement } from '../yaml/misstatement';
import type { ApplyContext } from './context';
import type { TableEntry } from './schema';
import { descriptorOf, digestOf } from './wanted-table';

/** What `apply` is to do with a table that the operator has in the database. */
export interface AdoptionStep {
  readonly kind: 'adopt';
  readonly adoption: Adoption;
  readonly table: ForeseenTable;
  readonly isNew: boolean;
  readonly differences: readonly string[];
}

export async function planAdoptionStep(
  written: string,
  entry: TableEntry,
  existing: PublishedTable | undefined,
  { database, path }: ApplyContext,
): Promise<AdoptionStep> {
  const descriptor = descriptorOf(entry, existing, undefined);
  const planned = await planAdoption(database, written, descriptor, { isWhole: true }).catch(
    (error: unknown) => {
      if (!(error instanceof ArchiveError && error.kind === 'not-found')) throw error;
      throw invalid(
        `The table ${quoted(written)} needs a source, since there is no such table in the archive or its database.`,
      );
    },
  );
  const unusable = (['updates', 'decisions', 'renamed_from', 'headers'] as const).find(
    (name) => entry[name],
  );
  if (unusable)
    throw new Misstatement(
      `Almagest never changes a table of your own, so that takes no ${unusable}.`,
      [unusable],
    );
  const table = { ...planned.table, features: await checkWithoutRows(database, planned.table) };
  const recipe = { ...planned.recipe, appliedFrom: path, entryDigest: digestOf(entry) };
  const before = existing && { table: existing, recipe: await readRecipe(database.pool, existing) };
  return {
    kind: 'adopt',
    adoption: { ...planned, recipe },
    table,
    isNew: !existing,
    differences: before ? describeDifferences(before, { table, recipe }) : [],
  };
}
