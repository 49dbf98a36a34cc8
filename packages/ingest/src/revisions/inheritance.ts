import { publicName, type PublishedTable } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import { FEATURE_NAMES, summarizeFeatures, type FeatureName } from '../features/features';
import { NO_RECIPE, type Recipe } from '../recipes/recipe';
import { isSample, SAMPLE_MARK } from '../recipes/sample-mark';
import type { Revision } from './revision';

// A table that is loaded anew inherits the features and the stated metadata of the one that it replaces.
// This file has the exceptions: above all, what is said of the sample is not true of real rows.

/** What no load inherits from the sample. The embargo stays, since an operator's own rows may need it. */
export const SAMPLE_FEATURES = FEATURE_NAMES.filter((name) => name !== 'embargo');

export function recipeToInherit(replaced: PublishedTable | undefined, recipe: Recipe): Recipe {
  return replaced && isSample(replaced) ? NO_RECIPE : recipe;
}

/** Has a revision that loads a table anew drop what must not be inherited. The notes say what that was. */
export async function settleInheritance(
  client: Queryable,
  replaced: PublishedTable | undefined,
  recipe: Recipe,
  revision: Revision,
): Promise<{ revision: Revision; earlier: Recipe; notes: string[] }> {
  if (!replaced || revision.rows.kind !== 'load') return { revision, earlier: recipe, notes: [] };
  const unfit =
    revision.unfitFeatures?.(replaced, recipe) ?? (isSample(replaced) ? SAMPLE_FEATURES : []);
  const dropped = unstated(unfit, replaced, revision.descriptor);
  const removals = Object.fromEntries(dropped.map((name) => [name, null]));
  const whose = isSample(replaced) ? "The sample's" : "The earlier table's";
  const notes = dropped.map((name) => `${whose} entry ${describe(replaced, name)} was dropped.`);
  if (isSample(replaced)) notes.push(...(await detachFromSample(client, replaced)));
  return {
    revision: { ...revision, descriptor: { ...revision.descriptor, ...removals } },
    earlier: recipeToInherit(replaced, recipe),
    notes,
  };
}

/** Names the features that a table which was just loaded has inherited. */
export function notesOnKept(table: PublishedTable, descriptor: Descriptor): string[] {
  const kept = unstated(FEATURE_NAMES, table, descriptor);
  if (kept.length === 0) return [];
  return [
    `Kept from the earlier table: ${kept.join(', ')}. To remove one, set it to "none" in a descriptor.`,
  ];
}

/** Those of these features that the table has, and of which the descriptor says nothing. */
function unstated(
  names: readonly FeatureName[],
  { features }: PublishedTable,
  descriptor: Descriptor,
): FeatureName[] {
  return names.filter((name) => features[name] && descriptor[name] === undefined);
}

function describe({ features }: PublishedTable, name: FeatureName): string {
  return `"${name}" (${Object.values(summarizeFeatures({ [name]: features[name] })).join()})`;
}

/** Removes the foreign keys that would join real rows to the rest of the sample. */
async function detachFromSample(client: Queryable, table: PublishedTable): Promise<string[]> {
  const { rows } = await client.query<{ from_table: string; target_table: string }>(
    `DELETE FROM tap_schema.keys USING tap_schema.tables AS other
     WHERE (from_table, target_table) IN (($1, other.table_name), (other.table_name, $1))
       AND right(other.description, length($2)) = $2
     RETURNING from_table, target_table`,
    [publicName(table), SAMPLE_MARK],
  );
  return rows.map(
    (key) => `The sample's foreign key from ${key.from_table} to ${key.target_table} was dropped.`,
  );
}
