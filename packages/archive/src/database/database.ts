import { createHash } from 'node:crypto';
import { SUPPORT_SQL } from '@almagest/adql';
import { Pool, type PoolClient } from 'pg';
import { DataSource } from 'typeorm';
import { GUARD_SQL } from '../access/embargo';
import { describeTapSchema } from '../catalog/tap-schema';
import { ArchiveError } from '../errors';
import { JobEntity } from '../jobs/job';
import { logOutage } from '../log';
import { ensureExtensions } from './extensions';
import { readFact, writeFact } from './facts';
import { TapSchema1797800000001 } from './migrations/1-tap-schema';
import { Jobs1797800000002 } from './migrations/2-jobs';
import { Facts1797800000003 } from './migrations/3-facts';
import { Access1797800000004 } from './migrations/4-access';
import { Fairness1797800000005 } from './migrations/5-fairness';
import { ensureReaderRole, type ReaderRole } from './reader-role';

export const CONNECT_MILLISECONDS = 10_000;

const ROUTINES_SQL = SUPPORT_SQL + GUARD_SQL;

/** PostgreSQL as its owner sees it. Users' queries never run here. */
export class Database {
  private constructor(
    readonly url: string,
    readonly pool: Pool,
    readonly orm: DataSource,
    readonly reader: ReaderRole,
  ) {}

  /** Connects, and brings the database up to this version. Any number of processes may do so at once. */
  static async open(url: string): Promise<Database> {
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
      entities: [JobEntity],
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
      return new Database(url, pool, orm, await upgrade(await connect(pool, url), orm));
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

async function upgrade(client: PoolClient, orm: DataSource): Promise<ReaderRole> {
  try {
    await client.query("SELECT pg_advisory_lock(hashtext('almagest upgrade'))");
    await ensureExtensions(client);
    await client.query('CREATE SCHEMA IF NOT EXISTS almagest');
    await orm.initialize();
    await refuseLaterDatabase(client, orm);
    await orm.runMigrations({ transaction: 'all' });

    await client.query('BEGIN');
    const routines = createHash('sha256').update(ROUTINES_SQL).digest('hex');
    if ((await readFact(client, 'routines')) !== routines) {
      await client.query(ROUTINES_SQL);
      await writeFact(client, 'routines', routines);
    }
    await describeTapSchema(client);
    const reader = await ensureReaderRole(client);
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
