import { invalid, publicName } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import { adoptTable, changeServices, type Descriptor } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { descriptorIn, sayDecisions } from '../loading';
import { counted, say } from '../terminal';

export async function publish(
  name: string,
  options: { descriptor?: string; index?: boolean },
): Promise<void> {
  const descriptor = await descriptorIn(options.descriptor);
  await withDatabase(async (database, config) => {
    const loaded = (await readMetadata(database.pool)).tables.find(
      (table) =>
        publicName(table) === name.toLowerCase() && ['files', 'headers'].includes(table.origin),
    );
    if (loaded && !statesServices(descriptor))
      throw invalid(
        `The table ${publicName(loaded)} is published already. A descriptor can set its files, embargo or obscore.`,
      );
    const published = await (loaded
      ? changeServices(database, loaded, descriptor)
      : adoptTable(database, name, descriptor, options.index ?? false));
    say(
      `Published ${publicName(published.table)}: ${counted(published.table.columns.length, 'column')}.`,
    );
    sayDecisions(published, config);
  });
}

function statesServices({ files, embargo, obscore }: Descriptor): boolean {
  return [files, embargo, obscore].some((choice) => choice !== undefined);
}
