import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Accounts } from './access/accounts';
import { PasswordCheck } from './access/password-check';
import { Tokens } from './access/tokens';
import { AvailabilityCheck } from './availability';
import { Catalog } from './catalog/catalog';
import { spoolFolder, type Config } from './config/config';
import { Database } from './database/database';
import { ensureFact } from './database/facts';
import { Notifications } from './database/notifications';
import { ArchiveError } from './errors';
import { Files } from './files/files';
import { JobEntity } from './jobs/job';
import { JobQueue } from './jobs/job-queue';
import { JobRunner } from './jobs/job-runner';
import { JobSweeper } from './jobs/job-sweeper';
import { Jobs } from './jobs/jobs';
import { Results } from './jobs/results';
import { NameResolver } from './names/name-resolver';
import { QueryEngine } from './query/query-engine';
import { ReaderPool } from './query/reader-pool';
import { FolderStore } from './storage/folder-store';

/** The parts of one process's archive, put together. */
export interface Archive {
  readonly config: Config;
  readonly database: Database;
  readonly catalog: Catalog;
  readonly engine: QueryEngine;
  readonly files: Files;
  readonly names: NameResolver;
  readonly passwords: PasswordCheck;
  readonly tokens: Tokens;
  readonly jobs: Jobs;
  readonly results: Results;
  readonly queue: JobQueue;
  readonly runner: JobRunner;
  readonly sweeper: JobSweeper;
  readonly availability: AvailabilityCheck;
  close(): Promise<void>;
}

function missing(setting: string): never {
  throw new ArchiveError(
    'unavailable',
    `Almagest is not running here. Run "npm start" first, or set ${setting}.`,
  );
}

export function openDatabase({ databaseUrl }: Config): Promise<Database> {
  return Database.open(databaseUrl ?? missing('DATABASE_URL'));
}

export async function openArchive(config: Config): Promise<Archive> {
  const url =
    config.redisUrl ?? missing(config.databaseUrl ? 'REDIS_URL' : 'DATABASE_URL and REDIS_URL');
  await mkdir(spoolFolder(config), { recursive: true });
  const database = await openDatabase(config);
  const notifications = new Notifications(database.url);
  await notifications.listen();
  // Two installations may share one Redis.
  const installation = await ensureFact(
    database.pool,
    'installation',
    randomBytes(4).toString('hex'),
  );
  const queue = new JobQueue({ connection: { url }, prefix: `almagest-${installation}` });

  const table = database.orm.getRepository(JobEntity);
  const store = new FolderStore(join(config.home, 'store'));
  const readers = new ReaderPool(database, config.queryConnections);
  const catalog = new Catalog(database, notifications);
  const engine = new QueryEngine(config, catalog, readers);
  const results = new Results(store, spoolFolder(config));
  const jobs = new Jobs(config, table, queue, store, notifications);
  return {
    config,
    database,
    catalog,
    engine,
    files: new Files(catalog, engine),
    names: new NameResolver(config, catalog, engine),
    passwords: new PasswordCheck(database.pool),
    tokens: new Tokens(database.pool),
    jobs,
    results,
    queue,
    runner: new JobRunner(
      config,
      table,
      engine,
      results,
      store,
      notifications,
      new Accounts(database.pool),
    ),
    sweeper: new JobSweeper(table, jobs, queue, results, store),
    availability: new AvailabilityCheck(readers, queue),
    async close() {
      await Promise.all([queue.close(), notifications.close(), readers.close(), database.close()]);
    },
  };
}
