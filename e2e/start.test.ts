import { existsSync, readFileSync, statSync } from 'node:fs';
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

async function start(env: NodeJS.ProcessEnv) {
  const port = await freePort();
  const instance = launch('node', [ALMAGEST, 'start', '--no-sample'], {
    env: { ...env, PORT: String(port) },
  });
  running.push(instance);
  await instance.prints('Almagest is running');
  const { children } = JSON.parse(
    readFileSync(join(env.ALMAGEST_HOME ?? '', 'instance.json'), 'utf8'),
  );
  const pids: number[] = children.map(({ pid }: { pid: number }) => pid);
  return { ...instance, pids, tap: new TapClient(`http://127.0.0.1:${port}/tap`) };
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
    const third = await start(env);
    expect(await third.tap.column('select * from kept')).toEqual([42]);
    expect(
      await (await fetch(`${job.replace(first.tap.url, third.tap.url)}/results/result`)).text(),
    ).toContain('<TD>42</TD>');

    await third.stop('SIGINT');
    expect(await third.ended).toMatchObject({ status: 0, stderr: '' });
    expect(third.pids.filter(isRunning)).toEqual([]);
    expect(existsSync(join(env.ALMAGEST_HOME, 'instance.json'))).toBe(false);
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
