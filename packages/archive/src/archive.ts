import { randomBytes } from 'node:crypto';
import { SUPPORT_SQL } from '@almagest/adql';
import { Accounts } from './access/accounts';
import { Catalog } from './access/catalog';
import { TokenEntity, UserEntity } from './access/entities';
import { GUARD_SQL } from './access/guard';
import { UNPLANNED_ROWS_SQL } from './access/held/holdings';
import { separateGuardedTables } from './access/held/upgrade';
import { PasswordCheck } from './access/password-check';
import { checkStoredText } from './access/stored-text';
import { Tokens } from './access/tokens';
import { grantReadingOfAll } from './catalog/reading-rights';
import { describeTapSchema } from './catalog/tap-schema';
import { makeSpoolFolder, type Config } from './config/config';
import { Database } from './database/database';
import { ensureState } from './database/installation-state';
import { Notifications } from './database/notifications';
import { limitTemporaryFiles } from './database/temporary-files';
import { ArchiveError } from './errors';
import { Incoming } from './fairness/incoming';
import { Quota } from './fairness/quota';
import { RateLimit } from './fairness/rate-limit';
import { Associations } from './files/associations/associations';
import { Files } from './files/files';
import { assembleJobs, type JobParts } from './jobs/assembly';
import { findQueueAddress } from './jobs/queues/address';
import { Queues } from './jobs/queues/queues';
import { JobEntity } from './jobs/records/job';
import { SPARE_PLACES } from './jobs/records/places';
import { ActiveQueries } from './monitoring/active-queries';
import { AvailabilityCheck } from './monitoring/availability';
import { Overview } from './monitoring/overview';
import { Presence, type ProcessRole } from './monitoring/presence';
import { NameResolver } from './names/name-resolver';
import { PasswordLinks } from './people/password-links';
import { Teams } from './people/teams';
import { QueryEngine } from './query/query-engine';
import { QueryStarter } from './query/query-starter';
import { ReaderPool } from './query/reader-pool';
import { ReaderSession } from './query/reader-session';
import { ReplicaPool } from './query/replica-pool';
import { openStore } from './storage/open-store';
import type { Store } from './storage/store';
import { UsageCounter } from './usage/usage-counter';

/** The parts of one process's archive, put together. */
export interface Archive extends JobParts {
  readonly config: Config;
  readonly database: Database;
  readonly catalog: Catalog;
  readonly engine: QueryEngine;
  readonly files: Files;
  readonly associations: Associations;
  readonly store: Store;
  readonly names: NameResolver;
  readonly accounts: Accounts;
  readonly teams: Teams;
  readonly passwordLinks: PasswordLinks;
  readonly passwords: PasswordCheck;
  readonly tokens: Tokens;
  readonly rateLimit: RateLimit;
  readonly incoming: Incoming;
  readonly availability: AvailabilityCheck;
  readonly usage: UsageCounter;
  readonly overview: Overview;
  readonly activeQueries: ActiveQueries;
  /** Shows this process and its sync queries to the operator, until it closes. */
  announceAs(role: ProcessRole): void;
  close(): Promise<void>;
}

/** This takes a second or two. Larger tables are left to a worker. */
const BYTES_CHECKED_AT_START = 128 * 1024 * 1024;

function missing(setting: string): never {
  throw new ArchiveError(
    'unavailable',
    `Almagest is not running here. Run "npm start" first, or set ${setting}.`,
  );
}

export function openDatabase({ databaseUrl }: Config): Promise<Database> {
  return Database.open(databaseUrl ?? missing('DATABASE_URL'), {
    entities: [UserEntity, TokenEntity, JobEntity],
    routinesSql: SUPPORT_SQL + GUARD_SQL + UNPLANNED_ROWS_SQL,
    seed: describeTapSchema,
    grantReading: grantReadingOfAll,
    async upgradeTables(client, readerRole) {
      await separateGuardedTables(client, readerRole);
      await checkStoredText(client, { maxBytes: BYTES_CHECKED_AT_START });
    },
  });
}

export async function openArchive(config: Config): Promise<Archive> {
  const url =
    config.redisUrl ?? missing(config.databaseUrl ? 'REDIS_URL' : 'DATABASE_URL and REDIS_URL');
  await makeSpoolFolder(config);
  const [store, database] = [await openStore(config), await openDatabase(config)];
  const { pool, reader } = database;
  const notifications = new Notifications(database.url);
  await notifications.listen();
  // Two installations may share one Redis.
  const prefix = `almagest-${await ensureState(pool, 'installation', randomBytes(4).toString('hex'))}`;
  const queues = new Queues(await findQueueAddress(pool, url, prefix), config.workerTimeoutSeconds);
  const rateLimit = new RateLimit(config.requestsPerMinute, url, prefix);

  const connections = Math.max(config.queryConnections, config.workerJobs + SPARE_PLACES);
  await limitTemporaryFiles(pool, reader.name, config.maxTemporaryBytes);
  const session = new ReaderSession(reader, config);
  const primary = new ReaderPool(database.url, session, connections);
  const replica =
    config.replicaUrl === undefined
      ? undefined
      : new ReplicaPool(config.replicaUrl, session, connections, primary);
  const catalog = new Catalog(database, notifications);
  const incoming = new Incoming(config);
  const starter = new QueryStarter(config, database, catalog, { primary, replica });
  const engine = new QueryEngine(config, starter, incoming);

  const quota = new Quota(config, pool);
  const accounts = new Accounts(database);
  const usage = new UsageCounter(pool);
  const forJobs = { config, database, notifications, catalog, accounts, engine, store, quota };
  const jobParts = assembleJobs({ ...forJobs, usage }, queues);
  const availability = new AvailabilityCheck(database, session, queues, {
    ...config,
    redisUrl: url,
  });
  let presence: Presence | undefined;
  const files = new Files(config, catalog, engine);
  return {
    config,
    database,
    catalog,
    engine,
    files,
    associations: new Associations(config, catalog, engine),
    store,
    names: new NameResolver(config, catalog, engine),
    accounts,
    teams: new Teams(database),
    passwordLinks: new PasswordLinks(database),
    passwords: new PasswordCheck(database),
    tokens: new Tokens(database),
    rateLimit,
    incoming,
    ...jobParts,
    availability,
    overview: new Overview(config, pool, availability),
    usage,
    activeQueries: new ActiveQueries(pool, jobParts.jobs),
    announceAs(role) {
      presence = new Presence(pool, {
        role,
        places: role === 'api' ? config.queryConnections : config.workerJobs,
        syncQueries: engine.syncQueries,
        runningJobs: () => jobParts.jobRunner.runningCount(),
      });
    },
    async close() {
      rateLimit.close();
      await Promise.all([usage.close(), presence?.leave()]);
      await Promise.all([
        queues.close(),
        notifications.close(),
        primary.close(),
        replica?.close(),
        database.close(),
      ]);
    },
  };
}
