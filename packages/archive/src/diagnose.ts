import { openArchive, openDatabase } from './archive';
import type { Config } from './config/config';
import type { Database } from './database/database';
import { diagnoseBackup } from './diagnosis/backup';
import { check, type Finding } from './diagnosis/finding';
import { diagnoseQueries } from './diagnosis/queries';
import { diagnoseRedis } from './diagnosis/redis';
import { diagnoseResults } from './diagnosis/results';
import { diagnoseFileFolders, diagnoseStorage } from './diagnosis/storage';
import { ArchiveError } from './errors';

/** Tries each thing that the service depends on. A check is skipped if something that it needs has failed. */
export async function* diagnose(config: Config): AsyncGenerator<Finding> {
  yield* diagnoseStorage(config);
  const redis = await diagnoseRedis(config);
  yield redis;

  const opened: Database[] = [];
  yield await check('PostgreSQL', '', async () => {
    const database = await openDatabase(config);
    opened.push(database);
    const { rows } = await database.pool.query<{ text: string }>(
      "SELECT split_part(current_setting('server_version'), ' ', 1) || ', with pgSphere ' || extversion AS text FROM pg_extension WHERE extname = 'pg_sphere'",
    );
    return rows[0]?.text ?? '';
  });
  for (const database of opened) {
    yield* diagnoseQueries(config, database);
    yield* diagnoseFileFolders(database);
    yield await diagnoseResults(config, database);
    yield* diagnoseBackup(database);
    await database.close();
    if (redis.verdict !== 'fault')
      yield await check('Workers', 'Run "almagest worker", with the same settings.', () =>
        countWorkers(config),
      );
  }
}

async function countWorkers(config: Config): Promise<string> {
  const archive = await openArchive(config);
  const workers = await archive.queues.countWorkers().finally(() => archive.close());
  if (workers === 0) throw new ArchiveError('unavailable', 'None is running, so jobs stay QUEUED');
  return `${workers} running`;
}
