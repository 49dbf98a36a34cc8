import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { extraProcesses } from '../harness/database';
import { doctor } from '../harness/doctor';
import { ownServer } from '../harness/own-servers';
import { sqlIn } from '../harness/owner-sql';
import { relayTo } from '../harness/postgres-relay';
import { ALMAGEST, run, until } from '../harness/processes';
import { scratchFile, scratchFolder, sharedSettings } from '../harness/shared';
import { uploading } from '../harness/tap-client';

const processes = extraProcesses();
const [primary, replica] = [ownServer('startPostgres'), ownServer('startPostgres')];
let settings: Record<string, string>;
let relay: Awaited<ReturnType<typeof relayTo>>;
let tap: Awaited<ReturnType<typeof processes.api>>;

beforeAll(async () => {
  await primary.start();
  settings = { DATABASE_URL: primary.url, ALMAGEST_HOME: scratchFolder() };
  await sqlIn(settings, 'CREATE VIEW public.server AS SELECT pg_is_in_recovery() AS is_replica', [
    'server',
  ]);
  await primary.stop();
  await run('cp', ['-a', join(primary.home, 'postgres'), replica.home]);
  cpSync(join(primary.home, 'postgres.password'), join(replica.home, 'postgres.password'));
  writeFileSync(join(replica.home, 'postgres/data/standby.signal'), '');
  writeFileSync(
    join(replica.home, 'postgres/data/postgresql.auto.conf'),
    `primary_conninfo = '${primary.url}'\n`,
  );
  await primary.start();
  await replica.start();
  relay = await relayTo(primary.url);
  tap = await processes.api({
    ...settings,
    DATABASE_URL: relay.url,
    ALMAGEST_REPLICA_URL: replica.url,
    ALMAGEST_SYNC_SECONDS: '20',
  });
});

afterAll(() => relay.close());

async function onReplica(sql: string) {
  const client = new Client(replica.url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

const isFromReplica = async () => String(await tap.column('select * from server')) === 'true';

it('answers queries, except those with uploads', async () => {
  expect(await tap.column('select * from server')).toEqual(['true']);
  expect(
    await tap.rows('select is_replica from server, tap_upload.t', uploading('k\n1\n')),
  ).toEqual([['false']]);
});

describe('that is behind, for an API that hears of no change', () => {
  const [PAST, FUTURE] = ['2001-01-01,18', '2999-01-01,18'];
  const EMBARGO = 'key: [id]\nembargo: {date: day, months: months}';
  const rows = (...lines: string[]) =>
    scratchFile('rows.csv', ['id,day,months', ...lines].join('\n'));
  const descriptor = (yaml: string) => ['--descriptor', scratchFile('table.yaml', yaml)];

  async function command(...args: string[]) {
    const env = { ...sharedSettings(), ...settings };
    expect(await run('node', [ALMAGEST, ...args], { env })).toMatchObject({ status: 0 });
  }

  /** Each row's id, and whether the replica gave it. */
  const seenIn = async (table: string) =>
    String(await tap.rows(`select id, is_replica from ${table}, server order by 1`).catch(String));

  async function whilePaused(work: () => Promise<void>) {
    await onReplica('SELECT pg_wal_replay_pause()');
    await until(
      async () => (await onReplica("SELECT WHERE pg_get_wal_replay_pause_state() = 'paused'"))[0],
    );
    await work().finally(() => onReplica('SELECT pg_wal_replay_resume()'));
  }

  beforeAll(() => expect(relay.silenceListeners()).toBe(1));

  it.each([
    ['a new embargo', 'opened', '{}', FUTURE, () => ['publish', 'opened', ...descriptor(EMBARGO)]],
    [
      'an append that extends its period',
      'appended',
      EMBARGO,
      PAST,
      () => ['ingest', rows(`2,${FUTURE}`), '--table', 'appended', '--append'],
    ],
    [
      'a new load of its table',
      'replaced',
      EMBARGO,
      PAST,
      () => ['ingest', rows(`1,${PAST}`, `2,${FUTURE}`), '--table', 'replaced', '--replace'],
    ],
  ])('never shows a row that was hidden by %s', async (_, table, yaml, period, change) => {
    await command(
      'ingest',
      rows(`1,${PAST}`, `2,${period}`),
      '--table',
      table,
      ...descriptor(yaml),
    );
    await until(async () => (await seenIn(table)) === '1,true,2,true');

    await whilePaused(async () => {
      // Requests keep the catalog in memory fresh, up to the moment of the change.
      let isChanged = false;
      const asking = until(async () => (await seenIn(table)) === '' || isChanged);
      await command(...change()).finally(() => (isChanged = true));
      expect(await seenIn(table)).toBe('1,false');
      await until(isFromReplica);
      await asking;
    });
    await until(async () => (await seenIn(table)) === '1,true');
  });

  it('does not hide a new table from TAP_SCHEMA', () =>
    whilePaused(async () => {
      await command('ingest', rows(`1,${PAST}`), '--table', 'fresh');
      const query = "select column_name from tap_schema.columns where table_name = 'fresh'";
      expect((await tap.column(query)).sort()).toEqual(['"day"', 'id', 'months']);
    }));

  it('is named by doctor, until it has caught up', async () => {
    const findings = async () =>
      (await doctor({ ...settings, ALMAGEST_REPLICA_URL: replica.url })).stdout;
    await whilePaused(async () => {
      await sqlIn(settings, 'CREATE TABLE public.unreplayed ()');
      expect(await findings()).toMatch(/warn {2}Replica lag: It is \d+ bytes behind/);
    });
    expect(await findings()).toContain('ok    Replica lag');
  });

  it("does not hold up a query with a load's lock", async () => {
    await command('ingest', rows(`1,${PAST}`), '--table', 'locked');
    await until(async () => (await seenIn('locked')) === '1,true');
    const load = new Client(primary.url);
    await load.connect();
    // A new log file sends the lock on its way before the commit.
    await load.query('BEGIN; LOCK archive.locked; SELECT pg_switch_wal()');
    const locks = "SELECT FROM pg_locks WHERE relation = 'archive.locked'::regclass";
    await until(async () => (await onReplica(locks))[0]);
    await whilePaused(async () => {
      await load.query('COMMIT').finally(() => load.end());
      expect(await seenIn('locked')).toBe('1,false');
    });
  });
});

it('leaves queries to the primary while it is frozen, and takes them again afterwards', async () => {
  await until(isFromReplica);
  const backends = await onReplica(
    "SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()",
  );
  const server = parseInt(readFileSync(join(replica.home, 'postgres/data/postmaster.pid'), 'utf8'));
  const signalAll = (signal: NodeJS.Signals) => {
    for (const pid of [server, ...backends.map((backend) => backend.pid)])
      process.kill(pid, signal);
  };
  signalAll('SIGSTOP');
  try {
    expect([await isFromReplica(), await isFromReplica()]).toEqual([false, false]);
  } finally {
    signalAll('SIGCONT');
  }
  await until(isFromReplica);
});

it('leaves queries to the primary while it is down', async () => {
  await replica.stop();
  expect(await isFromReplica()).toBe(false);
});
