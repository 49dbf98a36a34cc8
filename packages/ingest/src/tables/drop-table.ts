import { quoteIdentifier } from '@almagest/adql';
import {
  invalid,
  publicName,
  type Database,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { attempt, storedName } from '@almagest/archive/publishing';
import { requirePublished } from '../table-names';
import type { Progress } from './load-table';
import { TableChange } from './table-change';

/** The table that the operator means by this name, if it is one that can be dropped. */
export async function findDroppable(database: Database, written: string): Promise<PublishedTable> {
  const table = await requirePublished(database.pool, written);
  if (table.origin === 'standard')
    throw invalid(`${publicName(table)} cannot be dropped: it is made from the other tables.`);
  return table;
}

/** Deletes a table that Almagest loaded. A table of the operator's own stays, and is no longer published. */
export function dropTable(
  database: Database,
  name: TableName,
  { onWait }: Progress = {},
): Promise<void> {
  return TableChange.make(database, name, async (change) => {
    const origin = change.existing?.origin;
    if (origin === undefined || origin === 'standard') return;
    if (origin === 'files' || origin === 'headers') await change.dropTable(onWait);
    // The two codes say that the table or its schema is gone: the operator may have dropped it.
    if (origin === 'adopted')
      await attempt(
        change.client,
        `REVOKE SELECT ON ${storedName(name)} FROM ${quoteIdentifier(database.reader.name)}`,
        ['42P01', '3F000'],
      );
    await change.unpublish();
  });
}
