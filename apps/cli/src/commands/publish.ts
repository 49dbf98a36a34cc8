import { publicName } from '@almagest/archive';
import { publishTable, readDescriptorFile } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { sayDecisions } from '../loading';
import { counted, say } from '../terminal';

export async function publish(
  name: string,
  options: { descriptor?: string; index?: boolean },
): Promise<void> {
  const descriptor = await readDescriptorFile(options.descriptor);
  await withDatabase(async (database, config) => {
    const published = await publishTable(database, name, descriptor, options.index ?? false);
    say(
      `Published ${publicName(published.table)}: ${counted(published.table.columns.length, 'column')}.`,
    );
    sayDecisions(published, config);
  });
}
