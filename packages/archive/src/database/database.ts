import { createHash } from 'node:crypto';
import { Pool, type PoolClient } from 'pg';
import { DataSource, type EntitySchema } from 'typeorm';
import { ArchiveError } from '../errors';
import { logOutage } from '../log';
import { ensureExtensions } from './extensions';
import { readState, writeState } from './installation-state';
import { TapSchema1797800000001 } from './migrations/1-tap-schema';
import { Jobs1797800000002 } from './migrations/2-jobs';
import { Facts1797800000003 } from './migrations/3-facts';
import { Access1797800000004 } from './migrations/4-access';
import { Fairness1797800000005 } from './migrations/5-fairness';
import type { Queryable } from './queryable';
import { ensureReaderRole, type ReaderRole } from './reader-role';

export const CONNECT_MILLISECONDS = 10_000;

/** What the layers above keep in the database. They pass it in, so that this layer imports none of them. */
export interface DatabaseContents {
  readonly entities: EntitySchema[];
  /** Creates or replaces the SQL functions. It is run again whenever its text has changed. */
  readonly routinesSql: string;
  /** Adds the rows that a new database starts with. It is called at every start. */
  readonly seed: (client: Queryable) => Promise<void>;
  /** Lets the role that runs users' queries read all that is published. */
  readonly grantReading: (client: Queryable, role: string) => Promise<void>;
}

/** PostgreSQL as its owner sees it. Users' queries never run here. */
export class Database {
  private constructor(
    readonly url: string,
    readonly pool: Pool,
    readonly orm: DataSource,
    readonly reader: ReaderRole,
  ) {}

  /** Connects, and brings the database up to this version. Any number of processes may do so at once. */
  static async open(url: string, contents: DatabaseContents): Promise<Database> {
    const onError = (error: unknown): void => logOutage('connected to PostgreSQL', error);
    const pool = new Pool({
      connectionString: url,
      max: 4,
      connectionTimeoutMillis: CONNECT_MILLISECONDS,
    }).on('error', onError);
    pool.on('connect', (client) => client.on('error', onError));
    const orm = new DataSource({
      type: 'postgres',
      url,
      schema: 'almagest',
      entities: contents.entities,
      migrations: [
        TapSchema1797800000001,
        Jobs1797800000002,
        Facts1797800000003,
        Access1797800000004,
        Fairness1797800000005,
      ],
      installExtensions: false,
      poolSize: 6,
      connectTimeoutMS: CONNECT_MILLISECONDS,
      poolErrorHandler: onError,
    });
    try {
      return new Database(url, pool, orm, await upgrade(await connect(pool, url), orm, contents));
    } catch (error) {
      await Promise.all([pool.end(), orm.isInitialized && orm.destroy()]);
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

  async close(): Promise<void> {
    await Promise.all([this.pool.end(), this.orm.destroy()]);
  }
}

async function connect(pool: Pool, url: string): Promise<PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code = '' } = error as NodeJS.ErrnoException;
    throw new ArchiveError(
      'unavailable',
      `Cannot connect to PostgreSQL at ${new URL(url).host}: ${message || code}. Check DATABASE_URL.`,
    );
  }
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
    await orm.initialize();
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
    return reader;
  } finally {
    // The lock ends with the connection.
    client.release(true);
  }
}

/** This version would put its own routines back, and know nothing of later rules on who sees what. */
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
