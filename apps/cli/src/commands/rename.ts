import { publicName } from '@almagest/archive';
import { readTableName, renameTable, requirePublished } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf, sayNotes } from '../loading';
import { say } from '../terminal';

export function rename(written: string, newName: string): Promise<void> {
  const name = readTableName(newName);
  return withDatabase(async (database) => {
    const table = await requirePublished(database.pool, written);
    await renameTable(database, table, name, progressOf(publicName(table)));
    say(`Renamed ${publicName(table)} to ${publicName(name)}.`);
    sayNotes([
      "Queries need the new name, and so do the archive's file and any nightly command. Addresses with the old name still work.",
    ]);
  });
}
