import { invalid, publicName, type Database } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import { FEATURE_NAMES } from '../features/features';
import { adoptTable } from './adopt-table';
import { changeFeatures } from './change-features';
import type { Loaded } from './load-table';

/**
 * Publishes a table or view that the operator has in the database. If the name is that of a table
 * that Almagest loaded, applies the descriptor's features to it instead.
 */
export async function publishTable(
  database: Database,
  name: string,
  descriptor: Descriptor,
  buildIndex: boolean,
): Promise<Loaded> {
  const loaded = (await readMetadata(database.pool)).tables.find(
    (table) =>
      publicName(table) === name.toLowerCase() && ['files', 'headers'].includes(table.origin),
  );
  if (!loaded) return adoptTable(database, name, descriptor, buildIndex);
  if (FEATURE_NAMES.every((feature) => descriptor[feature] === undefined)) {
    const features = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(FEATURE_NAMES);
    throw invalid(
      `The table ${publicName(loaded)} is published already. A descriptor can set its ${features}.`,
    );
  }
  return changeFeatures(database, loaded, descriptor);
}
