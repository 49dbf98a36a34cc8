import { invalid, type Database, type TableName } from '@almagest/archive';
import { storedName } from '@almagest/archive/publishing';
import type { FeatureChoices } from '../features/features';
import type { Loaded } from './load-table';
import { TableChange } from './table-change';

/** Sets the features of a loaded table, such as its embargo, and leaves its rows alone. */
export function changeFeatures(
  database: Database,
  name: TableName,
  choices: FeatureChoices,
): Promise<Loaded> {
  return TableChange.make(database, name, async (change) => {
    const { existing } = change;
    if (!existing?.layout) throw invalid('The table was dropped a moment ago.');
    const table = await change.publish(storedName(name), {
      ...existing,
      layout: existing.layout,
      choices,
    });
    return { table, added: 0, replaced: 0, notes: [] };
  });
}
