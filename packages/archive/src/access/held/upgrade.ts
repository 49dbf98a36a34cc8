import { DatabaseError } from 'pg';
import { publicName, storedName, type Embargo, type PublishedTable } from '../../catalog/metadata';
import { readGuardedTables } from '../../catalog/read-metadata';
import { grantReadingOfTable } from '../../catalog/reading-rights';
import { registerTable } from '../../catalog/registration';
import type { Queryable } from '../../database/queryable';
import { lockChanges } from '../../database/table-locks';
import { log } from '../../log';
import { newHeldName } from './held-table';
import { countPublicRows, separateRows } from './separation';
import { measureFields } from './wider-fields';

/**
 * The first release kept all rows of an embargoed table together, behind the guard. This separates
 * each such table that Almagest loaded. One that PostgreSQL refuses to rewrite keeps its guard, and
 * is tried again at the next start.
 */
export async function separateGuardedTables(client: Queryable, readerRole: string): Promise<void> {
  for (const table of await readGuardedTables(client)) {
    const { embargo } = table.features;
    if (!embargo) continue;
    log('warn', `Moving the proprietary rows of ${publicName(table)} apart from its public ones.`);
    await client.query('BEGIN');
    try {
      await separate(client, table, embargo, readerRole);
      await client.query('COMMIT');
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      await client.query('ROLLBACK');
      log(
        'warn',
        `${publicName(table)} keeps its guard, since PostgreSQL refused: ${error.message}.`,
      );
      continue;
    }
    // Counts can go by an index only after this.
    await client.query(`VACUUM ${storedName(table)}`);
  }
}

async function separate(
  client: Queryable,
  guarded: PublishedTable,
  embargo: Embargo,
  readerRole: string,
): Promise<void> {
  const sqlName = storedName(guarded);
  await lockChanges(client, sqlName);
  const features = { ...guarded.features, embargo };
  const table = { ...guarded, features, heldIn: newHeldName(guarded) };
  await separateRows(client, sqlName, table);
  await client.query(`ANALYZE ${sqlName}`);
  const mapping = table.features.obscore;
  const obscore = mapping && {
    ...mapping,
    widestField: await measureFields(client, table, mapping),
  };
  await grantReadingOfTable(client, readerRole, table);
  const publicRowCount = await countPublicRows(client, sqlName);
  await registerTable(client, {
    ...table,
    publicRowCount,
    features: { ...table.features, obscore },
  });
}
