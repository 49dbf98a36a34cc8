import { Client } from 'pg';
import type { Config } from '../config/config';
import { connectionAdvice } from '../database/connection-faults';
import { CONNECT_MILLISECONDS, type Database } from '../database/database';
import { limitTemporaryFiles, superuserSql } from '../database/temporary-files';
import { runTrialQuery } from '../monitoring/trial-query';
import { ReaderSession } from '../query/reader-session';
import { check, type Finding, type Sight } from './finding';
import { diagnoseReplicaLag } from './replica';
import { diagnoseTables } from './tables';

const TRIAL_SECONDS = 15;

/** Tries the way that users' queries take, the limits that they run under, and the tables that they read. */
export async function* diagnoseQueries(
  config: Config,
  database: Database,
): AsyncGenerator<Finding> {
  const { name } = database.reader;
  const session = new ReaderSession(database.reader, config);
  const tryServer = (subject: string, setting: string, url: string): Promise<Finding> =>
    check(
      subject,
      (reason) => remedyFor(reason, name, setting),
      () => runTrialQuery(session, { url }, TRIAL_SECONDS).then(() => `${name} can run a query`),
    );

  const primary = await tryServer('Query role', 'DATABASE_URL', database.url);
  yield primary;
  if (config.replicaUrl) {
    const replica = await tryServer('Replica', 'ALMAGEST_REPLICA_URL', config.replicaUrl);
    yield replica;
    if (replica.verdict === 'well')
      yield await diagnoseReplicaLag(database.pool, session.loginAt(config.replicaUrl));
  }
  if (primary.verdict !== 'well') return;
  yield await check('Temporary files', '', () => tryTemporaryFiles(config, database, session));
  yield await diagnoseTables(config, database);
}

function remedyFor(reason: string, role: string, setting: string): string {
  if (reason.includes('statement pooling'))
    return `A pooler in statement mode cannot work. Set its pool_mode to session for ${role}.`;
  if (reason.includes('logs in as another'))
    return 'Take "user=" out of the line for this database in its configuration.';
  if (/authentication|pg_hba|no such user|log in/i.test(reason))
    return `Let ${role} in with a password in pg_hba.conf. A pooler must know it too, through auth_user or auth_file.`;
  if (/permission denied|does not exist/.test(reason) && setting === 'DATABASE_URL')
    return `${role} must be able to use the schemas adql and tap_schema, and pgSphere in the schema public.`;
  const standby = setting === 'DATABASE_URL' ? '' : ' It must lead to a standby of this database.';
  return connectionAdvice(reason, setting) + standby;
}

/** Asks for the limit inside a transaction like a query's, however it came to be set. */
async function tryTemporaryFiles(
  { maxTemporaryBytes }: Config,
  { pool, reader, url }: Database,
  session: ReaderSession,
): Promise<Sight> {
  await limitTemporaryFiles(pool, reader.name, maxTemporaryBytes);
  const client = new Client({
    ...session.loginAt(url),
    connectionTimeoutMillis: CONNECT_MILLISECONDS,
  });
  await client.on('error', () => undefined).connect();
  try {
    await client.query(await session.beginSql(client, { seconds: TRIAL_SECONDS }));
    const { rows } = await client.query<{ bytes: number }>(`
      SELECT setting::float8 * 1024 * (1 + current_setting('max_parallel_workers')::int4) AS bytes
      FROM pg_settings WHERE name = 'temp_file_limit'`);
    const bytes = rows[0]?.bytes ?? -1;
    if (bytes >= 0 && bytes <= maxTemporaryBytes) return `one query may write ${bytes} bytes`;
    const sql = await superuserSql(pool, reader.name, maxTemporaryBytes);
    return {
      warning: `ALMAGEST_MAX_TEMPORARY_BYTES does not hold in PostgreSQL, so one query can fill its disk. Have a superuser run: ${sql};`,
    };
  } finally {
    await client.end();
  }
}
