import { openDatabase, readConfig } from '@almagest/archive';
import { adoptTable } from '@almagest/ingest';

/** Runs SQL as the owner of an installation's database. */
export async function sqlIn(settings: NodeJS.ProcessEnv, sql: string, published: string[] = []) {
  const database = await openDatabase(readConfig(settings));
  try {
    const { rows } = await database.pool.query(sql);
    for (const name of published) await adoptTable(database, name, {}, false);
    return rows;
  } finally {
    await database.close();
  }
}
