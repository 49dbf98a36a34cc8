import { publicName } from '@almagest/archive';
import { publishTable, readDescriptorFile } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf, sayDecisions, sayDifferences, sayNotes } from '../loading';
import { counted, say } from '../terminal';

export async function publish(
  name: string,
  options: { descriptor?: string; index?: boolean },
): Promise<void> {
  const descriptor = await readDescriptorFile(options.descriptor);
  await withDatabase(async (database, config) => {
    const published = await publishTable(
      database,
      name,
      descriptor,
      options.index ?? false,
      progressOf(name),
    );
    const { table, differences } = published;
    if (differences?.length === 0) {
      say(`${publicName(table)} is as the descriptor says already.`);
      sayNotes(published.notes);
      return;
    }
    say(`Published ${publicName(table)}: ${counted(table.columns.length, 'column')}.`);
    sayDifferences(differences ?? []);
    sayDecisions(published, config);
  });
}
