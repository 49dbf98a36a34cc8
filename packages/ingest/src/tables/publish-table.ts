import { invalid, publicName, type Database } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import { SERVICE_NAMES } from '../descriptor/service-choices';
import { adoptTable } from './adopt-table';
import { changeServices } from './change-services';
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
  if (SERVICE_NAMES.every((feature) => descriptor[feature] === undefined))
    throw invalid(
      `The table ${publicName(loaded)} is published already. A descriptor can set its files, embargo or obscore.`,
    );
  return changeServices(database, loaded, descriptor);
}
