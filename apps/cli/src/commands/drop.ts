import { createInterface } from 'node:readline';
import { invalid, publicName } from '@almagest/archive';
import { dropTable, findDroppable } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf } from '../loading';
import { counted, say } from '../terminal';

export function drop(written: string, options: { yes?: boolean }): Promise<void> {
  return withDatabase(async (database) => {
    const table = await findDroppable(database, written);
    const name = publicName(table);
    const isAdopted = table.origin === 'adopted';
    const question = isAdopted
      ? `Stop publishing ${name}? It stays in your database.`
      : `Delete ${name} with its ${counted(table.rowCount ?? 0, 'row')}?`;
    if (!options.yes && !(await confirms(question)))
      throw invalid('Nothing was dropped. To drop it without being asked, add --yes.');
    await dropTable(database, table, progressOf(name));
    say(isAdopted ? `${name} is no longer published.` : `Dropped ${name}.`);
  });
}

async function confirms(question: string): Promise<boolean> {
  process.stdout.write(`${question} [y/N] `);
  const lines = createInterface({ input: process.stdin });
  const first = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!process.stdin.isTTY) say('');
  return !first.done && /^y(es)?$/i.test(first.value.trim());
}
