import { appendFileSync, chmodSync, chownSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase, readConfig } from '@almagest/archive';
import { loadTable, planTable, readTableName } from '@almagest/ingest';
import { Redis } from 'ioredis';
import { Client } from 'pg';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { doctor } from '../harness/doctor';
import { describeWith } from '../harness/needs';
import { ownServer } from '../harness/own-servers';
import { sqlIn } from '../harness/owner-sql';
import { librariesIn } from '../harness/postgres-tools';
import { ALMAGEST, freePort, launch, run, until } from '../harness/processes';
import { scratchFolder, shared } from '../harness/shared';
import { textOf, type TapClient } from '../harness/tap-client';

const owner = ownerConnection();
const processes = extraProcesses();

/** What doctor says of one subject. */
async function findingOn(subject: string, settings: NodeJS.ProcessEnv) {
  const { stdout } = await doctor(settings);
  return stdout.split('\n').find((line) => line.includes(`  ${subject}: `)) ?? stdout;
}

async function runAsOwner(url: string, sql: string) {
  const client = new Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

describe('health', () => {
  const redis = ownServer('startRedis');
  let settings: Record<string, string>;
  let reader: string;
  let tap: TapClient;
  const readiness = async () => (await fetch(new URL('/health/ready', tap.url))).status;
  const availability = () => textOf(`${tap.url}/availability`);

  beforeAll(async () => {
    await redis.start();
    settings = { ...(await newInstallation(owner)), REDIS_URL: redis.url };
    reader = `${new URL(settings.DATABASE_URL).pathname.slice(1)}_reader`;
    [tap] = await Promise.all([processes.api(settings), processes.worker(settings)]);
  });

  it.each([
    ['may not log in', 'ALTER ROLE $ NOLOGIN', 'ALTER ROLE $ LOGIN'],
    [
      'may not use our routines',
      'REVOKE USAGE ON SCHEMA adql FROM $',
      'GRANT USAGE ON SCHEMA adql TO $',
    ],
    [
      'may not use pgSphere',
      'REVOKE USAGE ON SCHEMA public FROM PUBLIC',
      'GRANT USAGE ON SCHEMA public TO PUBLIC',
    ],
  ])('fails while the reader %s', async (_, harm, repair) => {
    expect(await readiness()).toBe(200);
    await runAsOwner(settings.DATABASE_URL, harm.replace('$', reader));
    await until(async () => (await readiness()) === 503, 10);
    expect(await availability()).toMatch(/available>false<[^]*does not run users/);
    await runAsOwner(settings.DATABASE_URL, repair.replace('$', reader));
    await until(async () => (await readiness()) === 200, 10);
  });

  it('opens one connection for a flood of checks', async () => {
    await owner.query(`ALTER ROLE ${reader} CONNECTION LIMIT 1`);
    const statuses = await Promise.all(Array.from({ length: 50 }, readiness));
    await owner.query(`ALTER ROLE ${reader} CONNECTION LIMIT -1`);
    expect(new Set(statuses)).toEqual(new Set([200]));
  });

  it('says that Redis is full, and warns of one that would drop jobs', async () => {
    const client = new Redis(redis.url);
    try {
      await client.config('SET', 'maxmemory', '1');
      await until(async () => (await availability()).includes('The job queue is full'), 10);
      expect(await availability()).not.toContain('No worker');
      expect(await readiness()).toBe(200);
      expect(await findingOn('Redis', settings)).toMatch(/^FAIL.*is full/);

      await client.config('SET', 'maxmemory', '1gb');
      await client.config('SET', 'maxmemory-policy', 'allkeys-lru');
      expect(await findingOn('Redis', settings)).toMatch(/^warn.*noeviction/);
    } finally {
      client.disconnect();
    }
  });
});

describe('doctor', () => {
  it('finds tables and results that are lost, and backups that have stopped', async () => {
    const settings = await newInstallation(owner);
    const database = await openDatabase(readConfig(settings));
    async function* rows() {
      yield [
        ['2001-01-01', '0'],
        ['2001-01-01', '9000'],
      ];
    }
    const fields = [
      { name: 'night', type: 'date' },
      { name: 'months', type: 'int' },
    ] as const;
    for (const name of ['dropped', 'emptied', 'forbidden', 'unheld', 'well']) {
      const embargo = name === 'unheld' ? { date: 'night', months: 'months' } : undefined;
      const planned = await planTable(readTableName(name), { fields, rows }, { embargo });
      await loadTable(database, planned);
    }
    const held = await database.pool.query(
      "SELECT held_in FROM tap_schema.tables WHERE table_name = 'unheld'",
    );
    await database.pool.query(`
      DROP TABLE archive.dropped, almagest_held.${held.rows[0].held_in};
      TRUNCATE archive.emptied;
      REVOKE SELECT ON archive.forbidden FROM ${database.reader.name};
      INSERT INTO almagest.jobs (id, phase, parameters, execution_duration, created_at, destroy_at)
      VALUES (repeat('a', 32), 'COMPLETED', '{}', 1, now(), now() + interval '1 day');
      INSERT INTO almagest.facts VALUES ('last backup', to_json(now() - interval '30 days 1 hour') #>> '{}')`);
    await database.close();

    const { stdout } = await doctor(settings);
    expect(stdout).toMatch(
      /FAIL {2}Tables: 4 of 5 .* dropped \(.*not exist\), emptied \(it is empty.*\), forbidden \(permission denied.*\), unheld \(.*almagest_held.* not exist\)\./,
    );
    expect(stdout).toMatch(/FAIL {2}Stored results: 1 of the 1 .* job a{32}\./);
    expect(stdout).toContain('warn  Backup: The last was taken 30 days ago');
  });

  it('warns of an archive without tables, and names a replica that is none', async () => {
    const settings = await newInstallation(owner);
    const { stdout } = await doctor({ ...settings, ALMAGEST_REPLICA_URL: settings.DATABASE_URL });
    expect(stdout).toContain('warn  Tables: None is published');
    expect(stdout).toContain('FAIL  Replica lag: This server replays nothing');
  });

  it('names a Redis Cluster, even one that answers every command', async () => {
    const [root, port] = [join(shared.home, 'packages/redis/usr'), await freePort()];
    const options = {
      bind: '127.0.0.1',
      port,
      'cluster-port': await freePort(),
      'cluster-enabled': 'yes',
    };
    const server = launch(
      join(root, 'bin/redis-server'),
      Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]),
      { cwd: scratchFolder(), env: librariesIn(root) },
    );
    await server.prints('Ready to accept connections');
    const client = new Redis(port, '127.0.0.1');
    try {
      await client.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
      await until(() => client.set('key', 'value').catch(() => undefined));
      for (const path of ['', '/3'])
        expect(await findingOn('Redis', { REDIS_URL: `redis://127.0.0.1:${port}${path}` })).toMatch(
          /^FAIL.*Redis Cluster/,
        );
    } finally {
      client.disconnect();
      await server.stop('SIGKILL');
    }
  });

  it.each([
    [
      // No package has such a build, so the function that it lacks is taken out.
      'without HEALPix',
      `CREATE EXTENSION pg_sphere;
       ALTER EXTENSION pg_sphere DROP FUNCTION healpix_nest; DROP FUNCTION healpix_nest`,
      /^FAIL.*built without HEALPix/,
    ],
    [
      'in a schema of its own',
      'CREATE SCHEMA apart; CREATE EXTENSION pg_sphere SCHEMA apart',
      /^FAIL.*SET SCHEMA public/,
    ],
  ])('names a pgSphere %s', async (_, sql, finding) => {
    const settings = await newInstallation(owner);
    await runAsOwner(settings.DATABASE_URL, sql);
    expect(await findingOn('PostgreSQL', settings)).toMatch(finding);
  });
});

describeWith('openssl')('with a certificate from no known authority', () => {
  const postgres = ownServer('startPostgres');
  const data = join(postgres.home, 'postgres/data');
  const [certificate, key] = [join(data, 'server.crt'), join(data, 'server.key')];
  const settingsWith = (parameters: string) => ({
    DATABASE_URL: `${postgres.url.replace('127.0.0.1', 'localhost')}?${parameters}`,
    ALMAGEST_HOME: scratchFolder(),
  });

  beforeAll(async () => {
    await postgres.start();
    await run('openssl', [
      ...['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-subj', '/CN=localhost'],
      ...['-keyout', key, '-out', certificate],
    ]);
    const { uid, gid } = statSync(data);
    for (const file of [certificate, key]) chownSync(file, uid, gid);
    chmodSync(key, 0o600);
    appendFileSync(join(data, 'postgresql.auto.conf'), 'ssl = on\n');
    await sqlIn({ DATABASE_URL: postgres.url }, 'SELECT pg_reload_conf()');
    await until(
      async () => (await sqlIn({ DATABASE_URL: postgres.url }, 'SHOW ssl'))[0].ssl === 'on',
    );
  });

  it('doctor says that sslmode refuses it', async () => {
    expect(await findingOn('PostgreSQL', settingsWith('sslmode=require'))).toMatch(
      /^FAIL.*self-signed certificate. The sslmode in DATABASE_URL refuses.*sslrootcert=/,
    );
    const ALMAGEST_REPLICA_URL = settingsWith('sslmode=verify-full').DATABASE_URL;
    expect(await findingOn('Replica', { ...settingsWith(''), ALMAGEST_REPLICA_URL })).toMatch(
      /^FAIL.*The sslmode in ALMAGEST_REPLICA_URL refuses/,
    );
  });

  it.each([
    ['sslrootcert', `sslmode=verify-full&sslrootcert=${certificate}`],
    ['no-verify', 'sslmode=no-verify'],
  ])('queries and backups run with its advice, %s', async (_, parameters) => {
    expect(await findingOn('Query role', settingsWith(parameters))).toMatch(/^ok/);
    const env = settingsWith(parameters);
    expect(await run('node', [ALMAGEST, 'backup', scratchFolder()], { env })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});
