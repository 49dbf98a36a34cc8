import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Client } from 'pg';
import { newInstallation, ownerConnection } from './harness/database';
import { ALMAGEST, freePort, launch, run, until } from './harness/processes';
import { scratchFile, scratchFolder, shared, sharedSettings } from './harness/shared';
import { outcomeOf, TapClient } from './harness/tap-client';

const owner = ownerConnection();
const running: ReturnType<typeof launch>[] = [];
afterAll(() => Promise.all(running.map((instance) => instance.stop())));

const ledgerIn = (home: string) => JSON.parse(readFileSync(join(home, 'instance.json'), 'utf8'));

/** PostgreSQL, Redis, the API and the worker, as far as they are private. */
const childrenIn = (home: string): number[] =>
  ledgerIn(home).children.map(({ pid }: { pid: number }) => pid);

async function start(env: NodeJS.ProcessEnv, options = ['--no-sample']) {
  const port = await freePort();
  const instance = launch('node', [ALMAGEST, 'start', ...options], {
    env: { ...env, PORT: String(port) },
  });
  running.push(instance);
  await instance.prints('Almagest is running');
  return {
    ...instance,
    pids: childrenIn(env.ALMAGEST_HOME ?? ''),
    tap: new TapClient(`http://127.0.0.1:${port}/tap`),
  };
}

function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // Nothing reaps orphans in some containers.
    return (
      process.platform !== 'linux' || !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z')
    );
  } catch {
    return false;
  }
}

describe('almagest start', () => {
  it('keeps its data through Ctrl-C and kill -9, and leaves nothing running', async () => {
    const env = { ALMAGEST_HOME: join(scratchFolder(), 'a home') };
    const first = await start(env);
    await first.prints('No table is published yet');
    await run('node', [ALMAGEST, 'ingest', scratchFile('t.csv', 'a\n42\n'), '--table', 'kept'], {
      env,
    });
    const job = await first.tap.submit({ query: 'select * from kept', phase: 'RUN' });
    expect(await outcomeOf(job)).toBe('COMPLETED');

    await first.stop('SIGKILL');
    const second = await start(env);
    expect(first.pids).toHaveLength(4);
    expect(first.pids.filter(isRunning)).toEqual([]);

    await second.stop('SIGKILL');
    for (const pid of second.pids.filter(isRunning)) process.kill(pid, 'SIGKILL');
    const third = await start(env, []);
    await third.prints('query=select top 5 * from kept');
    expect(
      await third.tap.column(
        "select table_name from tap_schema.tables where schema_name <> 'TAP_SCHEMA'",
      ),
    ).toEqual(['kept']);
    expect(await third.tap.column('select * from kept')).toEqual([42]);
    expect(
      await (await fetch(`${job.replace(first.tap.url, third.tap.url)}/results/result`)).text(),
    ).toContain('<TD>42</TD>');

    await third.stop('SIGINT');
    expect(await third.ended).toMatchObject({ status: 0, stderr: '' });
    expect(third.pids.filter(isRunning)).toEqual([]);
    expect(existsSync(join(env.ALMAGEST_HOME, 'instance.json'))).toBe(false);

    // A backup of a stopped archive runs its PostgreSQL for the while.
    const backup = await run('node', [ALMAGEST, 'backup', scratchFolder()], { env });
    expect(backup).toMatchObject({ status: 0, stdout: expect.stringContaining('1, with 1 row') });
    expect(existsSync(join(env.ALMAGEST_HOME, 'postgres/data/postmaster.pid'))).toBe(false);
  }, 300_000);

  it('uses the servers that DATABASE_URL and REDIS_URL name, and replaces a process that dies', async () => {
    const env = { ...(await newInstallation(owner)), REDIS_URL: sharedSettings().REDIS_URL };
    const { tap, pids } = await start(env);
    expect(existsSync(join(env.ALMAGEST_HOME, 'packages'))).toBe(false);

    expect(pids).toHaveLength(2);
    for (const pid of pids) process.kill(pid, 'SIGKILL');
    const job = await until(() =>
      tap.submit({ query: 'select * from tap_schema.keys', phase: 'RUN' }).catch(() => undefined),
    );
    expect(await outcomeOf(job)).toBe('COMPLETED');
  });

  it('keeps its servers on loopback, behind passwords that only its user can read', async () => {
    const [database, redis] = [sharedSettings().DATABASE_URL, sharedSettings().REDIS_URL].map(
      (url) => new URL(url),
    );
    expect((await owner.query('SHOW listen_addresses')).rows).toEqual([
      { listen_addresses: '127.0.0.1' },
    ]);
    database.password = 'wrong';
    await expect(new Client({ connectionString: database.href }).connect()).rejects.toThrow(
      'password authentication failed',
    );

    const socket = connect(Number(redis.port), redis.hostname);
    socket.end('KEYS *\r\n');
    expect((await socket.toArray()).join('')).toMatch(/^-NOAUTH/);
    for (const file of ['instance.json', 'postgres.password', 'redis.password']) {
      expect(statSync(join(shared.home, file)).mode & 0o077).toBe(0);
    }
  });

  it.each([
    ['a second start', () => ({ ALMAGEST_HOME: shared.home }), /already running/],
    [
      'a port in use',
      () => ({ PORT: new URL(shared.url).port }),
      /Port \d+ is in use. Choose another with PORT/,
    ],
    [
      'bad settings',
      () => ({ PORT: 'eighty', REDIS_URL: 'localhost' }),
      /PORT must be .*\nREDIS_URL must be/,
    ],
    [
      'too little memory for PostgreSQL',
      () => ({ ALMAGEST_BACKEND_MEMORY_BYTES: '2048' }),
      /ALMAGEST_BACKEND_MEMORY_BYTES must be at least/,
    ],
    [
      'a system without apt or Docker',
      () => ({ PATH: scratchFolder() }),
      /no apt[^]*Install and start Docker[^]*DATABASE_URL=/,
    ],
  ])('explains %s', async (_, settings, message) => {
    const env = { ALMAGEST_HOME: scratchFolder(), PORT: String(await freePort()), ...settings() };
    expect(await run(process.execPath, [ALMAGEST, 'start'], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('a server of almagest start that is killed', () => {
  const home = join(scratchFolder(), 'home');
  let instance: Awaited<ReturnType<typeof start>>;
  beforeAll(async () => {
    mkdirSync(home);
    symlinkSync(join(shared.home, 'packages'), join(home, 'packages'));
    instance = await start({ ALMAGEST_HOME: home });
  });

  async function runsAJob() {
    const query = 'select * from tap_schema.keys';
    const job = await until(() => instance.tap.submit({ query, phase: 'RUN' }).catch(() => ''));
    return outcomeOf(job);
  }

  /** The backend and the parallel worker of a query that computes without end, and so never looks up. */
  async function busyProcesses() {
    const { DATABASE_URL } = ledgerIn(home).environment;
    const [busy, watcher] = [new Client(DATABASE_URL), new Client(DATABASE_URL)];
    await Promise.all([busy.on('error', () => undefined).connect(), watcher.connect()]);
    await busy.query(`
      CREATE TABLE IF NOT EXISTS public.digits AS SELECT generate_series(1, 5000) AS n; ANALYZE digits;
      SET min_parallel_table_scan_size = 0; SET max_parallel_workers_per_gather = 1; SET statement_timeout = '100s'`);
    busy.query('SELECT count(*) FROM digits a, digits b, digits c').catch(() => undefined);
    const found = await until(async () => {
      const { rows } = await watcher.query(
        "SELECT pid FROM pg_stat_activity WHERE state = 'active' AND query LIKE 'SELECT count(*) FROM digits%'",
      );
      return rows.length === 2 ? rows : undefined;
    });
    await watcher.end();
    return found.map(({ pid }): number => pid);
  }

  it('starts again if it is Redis', async () => {
    const [postgres, redis, api, worker] = childrenIn(home);
    process.kill(redis, 'SIGKILL');
    await instance.prints('Redis is running again.');
    expect(instance.printed.stdout).toContain('Redis ended with SIGKILL.');
    expect(await runsAJob()).toBe('COMPLETED');
    expect(childrenIn(home)).toEqual([postgres, expect.any(Number), api, worker]);
  });

  it('starts again if it is PostgreSQL, after ending its leftovers and nothing else', async () => {
    const bystander = launch('sleep', ['100'], { cwd: join(home, 'postgres/data') });
    running.push(bystander);
    const leftovers = await busyProcesses();
    const [postgres, , api] = childrenIn(home);
    for (const pid of [postgres, api]) process.kill(pid, 'SIGKILL');
    await instance.prints('PostgreSQL is running again.');
    expect(leftovers.filter(isRunning)).toEqual([]);
    expect(await runsAJob()).toBe('COMPLETED');
    expect(isRunning(bystander.pid)).toBe(true);
    expect((await owner.query('SELECT')).rowCount).toBe(1);
  });

  it('leaves nothing that blocks the next start, if all are killed at once', async () => {
    const leftovers = await busyProcesses();
    for (const pid of [instance.pid, ...childrenIn(home)]) process.kill(pid, 'SIGKILL');
    await instance.ended;
    expect(leftovers.filter(isRunning)).toHaveLength(2);
    instance = await start({ ALMAGEST_HOME: home });
    expect(leftovers.filter(isRunning)).toEqual([]);
    expect(await runsAJob()).toBe('COMPLETED');
  });

  it('is told from a live server on the same data, which is left alone', async () => {
    const other = scratchFolder();
    for (const name of ['packages', 'postgres']) symlinkSync(join(home, name), join(other, name));
    const env = { ALMAGEST_HOME: other, PORT: String(await freePort()) };
    expect(await run('node', [ALMAGEST, 'start'], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`as process ${instance.pids[0]}. Stop it first.`),
    });
    expect(await runsAJob()).toBe('COMPLETED');
  });
});
