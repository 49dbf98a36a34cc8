import { adoptTable, publicName } from '@almagest/archive';
import { withDatabase } from '../configuration';
import { descriptorIn, sayDecisions } from '../loading';
import { counted, say } from '../terminal';

export async function publish(
  name: string,
  options: { descriptor?: string; index?: boolean },
): Promise<void> {
  const descriptor = await descriptorIn(options.descriptor);
  await withDatabase(async (database, config) => {
    const published = await adoptTable(database, name, descriptor, options.index ?? false);
    say(
      `Published ${publicName(published.table)}: ${counted(published.table.columns.length, 'column')}.`,
    );
    sayDecisions(published, config);
  });
}
