import { invalid, publicName, type Database } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import { describeDifference } from '../recipes/differences';
import { entriesNeedingReload } from '../recipes/needs-reload';
import { readRecipe } from '../recipes/recipe';
import { adoptTable } from '../tables/adopt-table';
import { describeKeys } from '../tables/foreign-keys';
import type { Loaded, Progress } from '../tables/load-table';
import { reviseTable } from './revise-table';

/**
 * Publishes a table or view that the operator has in the database. If the name is that of a table
 * that Almagest loaded, gives it the descriptor's metadata and features instead, and says what differs.
 */
export async function publishTable(
  database: Database,
  name: string,
  descriptor: Descriptor,
  buildIndex: boolean,
  progress: Progress = {},
): Promise<Loaded & { readonly differences?: readonly string[] }> {
  const { tables } = await readMetadata(database.pool);
  const table = tables.find(
    (one) => publicName(one) === name.toLowerCase() && ['files', 'headers'].includes(one.origin),
  );
  if (!table?.layout) return adoptTable(database, name, descriptor, buildIndex);
  if (Object.values(descriptor).every((entry) => entry === undefined))
    throw invalid(
      `The table ${publicName(table)} is published already. Give a --descriptor with what is to change.`,
    );
  const recipe = await readRecipe(database.pool, table);
  const unusable = entriesNeedingReload(
    { ...table, layout: table.layout },
    recipe,
    descriptor,
    false,
  );
  if (descriptor.headers && table.origin !== 'headers') unusable.push('headers');
  if (unusable.length > 0)
    throw invalid(
      `Only loading the table anew can change ${unusable.join(', ')}. Use ingest with --replace. Nothing was changed.`,
    );

  const keysNow = async (): Promise<string> =>
    describeKeys(
      (await readMetadata(database.pool)).keys.filter(
        ({ fromTable }) => fromTable === publicName(table),
      ),
    );
  const keysBefore = await keysNow();
  const revised = await reviseTable(
    database,
    { name: table, rows: { kind: 'keep' }, descriptor },
    progress,
  );
  const ofKeys = describeDifference('foreign keys', keysBefore, await keysNow());
  const undoing =
    recipe.appliedFrom &&
    `This table is kept by ${recipe.appliedFrom}. Make the change there too, or the next apply undoes it.`;
  return {
    ...revised,
    differences: [...revised.differences, ...(ofKeys ? [ofKeys] : [])],
    notes: [...revised.notes, ...(undoing ? [undoing] : [])],
  };
}
