import { planTable, publicName, readFiles, readTableName } from '@almagest/archive';
import { withDatabase } from '../configuration';
import { loadWithProgress } from '../loading';
import { curlCommand, say, showProgress } from '../terminal';

export function ingest(
  files: readonly string[],
  options: { table: string; replace?: boolean },
): Promise<void> {
  const name = readTableName(options.table);
  return withDatabase(async (database, config) => {
    showProgress('Finding the types of the columns…');
    const source = await readFiles(files).finally(() => showProgress(''));
    const plan = planTable(name, source.fields, { description: source.description });
    await loadWithProgress(database, plan, source, options.replace ?? false);

    const { position } = plan;
    say(
      position
        ? `The position is in ${position.ra.name} and ${position.dec.name}, and is indexed.`
        : 'No columns with a position in degrees were found.',
    );
    say(`\nTry a query:\n\n${curlCommand(config, `select top 5 * from ${publicName(plan)}`)}`);
  });
}
