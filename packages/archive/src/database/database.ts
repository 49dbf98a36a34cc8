import { createHash } from 'node:crypto';
import type { Pool, PoolClient } from 'pg';
import { DataSource, TypeORMError, type EntitySchema } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { ArchiveError } from '../errors';
import { logOutage } from '../log';
import { connectionAdvice, requireSessions } from './connection-faults';
import { ensureExtensions } from './extensions';
import { readState, writeState } from './installation-state';
import { TapSchema1797800000001 } from './migrations/1-tap-schema';
import { Jobs1797800000002 } from './migrations/2-jobs';
import { Facts1797800000003 } from './migrations/3-facts';
import { Access1797800000004 } from './migrations/4-access';
import { Fairness1797800000005 } from './migrations/5-fairness';
import { JobKinds1797800000006 } from './migrations/6-job-kinds';
import { HeldRows1797800000007 } from './migrations/7-held-rows';
import { ColumnFacts1797800000008 } from './migrations/8-column-facts';
import { CustomXtypes1797800000009 } from './migrations/9-custom-xtypes';
import { Site1797800000010 } from './migrations/10-site';
import { People1797800000011 } from './migrations/11-people';
import { Decisions1797800000012 } from './migrations/12-decisions';
import { Watching1797800000013 } from './migrations/13-watching';
import { Staff1797800000014 } from './migrations/14-staff';
import { Locks1797800000015 } from './migrations/15-locks';
import { JobKeys1797800000016 } from './migrations/16-job-keys';
import type { Queryable } from './queryable';
import { ensureReaderRole, type ReaderRole } from './reader-role';

const MIGRATIONS = [
  TapSchema1797800000001,
  Jobs1797800000002,
  Facts1797800000003,
  Access1797800000004,
  Fairness1797800000005,
  JobKinds1797800000006,
  HeldRows1797800000007,
  ColumnFacts1797800000008,
  CustomXtypes1797800000009,
  Site1797800000010,
  People1797800000011,
  Decisions1797800000012,
  Watching1797800000013,
  Staff1797800000014,
  Locks1797800000015,
  JobKeys1797800000016,
];

/** A database or a backup that has been through more is of a later version. */
export const MIGRATION_COUNT = MIGRATIONS.length;

export const CONNECT_MILLISECONDS = 10_000;

/** With the one that listens for changes, these are the 11 that docs/operating.md tells operators to allow. */
const POOL_SIZE = 10;

/** What the layers above keep in the database. They pass it in, so that this layer imports none of them. */
export interface DatabaseContents {
  readonly entities: EntitySchema[];
  /** Creates or replaces the SQL functions. It is run again whenever its text has changed. */
  readonly routinesSql: string;
  /** Adds the rows that a new database starts with. It is called at every start. */
  readonly seed: (client: Queryable) => Promise<void>;
  /** Lets the role that runs users' queries read all that is published. */
  readonly grantReading: (client: Queryable, role: string) => Promise<void>;
  /** Brings the tables that an earlier version loaded up to date. It comes last, outside any transaction. */
  readonly upgradeTables: (client: Queryable, readerRole: string) => Promise<void>;
}

/** The connections of the database's owner. Users' queries never run on them, but as the `reader` role. */
export class Database {
  private constructor(
    readonly url: string,
    /** For SQL that is written by hand, and for COPY. It is the pool that `orm` uses too. */
    readonly pool: Pool,
    readonly orm: DataSource,
    readonly reader: ReaderRole,
  ) {}

  /** Connects, and brings the database up to this version. Any number of processes may do so at once. */
  static async open(url: string, contents: DatabaseContents): Promise<Database> {
    const onError = (error: unknown): void => logOutage('connected to PostgreSQL', error);
    const orm = new DataSource({
      type: 'postgres',
      url,
      schema: 'almagest',
      entities: contents.entities,
      migrations: MIGRATIONS,
      installExtensions: false,
      poolSize: POOL_SIZE,
      connectTimeoutMS: CONNECT_MILLISECONDS,
      poolErrorHandler: onError,
      // The pool watches only idle connections. An unheard error on one in use would end the process.
      extra: { onConnect: (client: PoolClient) => client.on('error', onError) },
    });
    const pool = await connect(orm, url);
    try {
      await requireSessions(pool);
      return new Database(url, pool, orm, await upgrade(await pool.connect(), orm, contents));
    } catch (error) {
      await orm.destroy();
      throw error;
    }
  }

  async transaction<Result>(
    work: (client: PoolClient) => Promise<Result>,
    mode = '',
  ): Promise<Result> {
    const client = await this.pool.connect();
    try {
      await client.query(`BEGIN ${mode}`);
      const result = await work(client);
      await client.query('COMMIT');
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, whatever state a failed COPY left it in.
      client.release(true);
      throw error;
    }
  }

  close(): Promise<void> {
    return this.orm.destroy();
  }
}

async function connect(orm: DataSource, url: string): Promise<Pool> {
  try {
    await orm.initialize();
  } catch (error) {
    if (error instanceof TypeORMError) throw error;
    const { message, code = '' } = error as NodeJS.ErrnoException;
    throw new ArchiveError(
      'unavailable',
      `Cannot connect to PostgreSQL at ${new URL(url).host}: ${message || code}. ${connectionAdvice(message)}`,
    );
  }
  return (orm.driver as PostgresDriver).master as Pool;
}

async function upgrade(
  client: PoolClient,
  orm: DataSource,
  contents: DatabaseContents,
): Promise<ReaderRole> {
  try {
    await client.query("SELECT pg_advisory_lock(hashtext('almagest upgrade'))");
    await ensureExtensions(client);
    await client.query('CREATE SCHEMA IF NOT EXISTS almagest');
    await refuseLaterDatabase(client, orm);
    await orm.runMigrations({ transaction: 'all' });

    await client.query('BEGIN');
    const routines = createHash('sha256').update(contents.routinesSql).digest('hex');
    if ((await readState(client, 'routines')) !== routines) {
      await client.query(contents.routinesSql);
      await writeState(client, 'routines', routines);
    }
    await contents.seed(client);
    const reader = await ensureReaderRole(client, contents.grantReading);
    await client.query('COMMIT');
    await contents.upgradeTables(client, reader.name);
    return reader;
  } finally {
    // The lock ends with the connection.
    client.release(true);
  }
}

/**
 * An older Almagest must not run on a newer database. It would replace the newer SQL functions with
 * its own, and could show rows that the newer version hides.
 */
async function refuseLaterDatabase(client: PoolClient, orm: DataSource): Promise<void> {
  if (!(await client.query("SELECT WHERE to_regclass('almagest.migrations') IS NOT NULL")).rowCount)
    return;
  const { rowCount } = await client.query('SELECT FROM almagest.migrations');
  if ((rowCount ?? 0) > orm.migrations.length)
    throw new ArchiveError(
      'unavailable',
      'The database was upgraded by a later version of Almagest. Run that version, or restore a backup.',
    );
}
