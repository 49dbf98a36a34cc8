import {
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { sqlIn } from '../harness/owner-sql';
import { run, until } from '../harness/processes';
import { sharedSettings } from '../harness/shared';
import { errorIn, outcomeOf, phaseOf, textOf, type TapClient } from '../harness/tap-client';
import { pause, publishWaitingViews } from '../harness/waiting-views';

const owner = ownerConnection();
const processes = extraProcesses();
let settings: Record<string, string>;

const from = (host: number) => ({ 'x-forwarded-for': `192.0.2.${host}` });
const inStore = (...path: string[]) => join(settings.ALMAGEST_HOME, 'store', ...path);
const folderOf = (job: string) => inStore('jobs', job.slice(-32));
const convert = (job: string, init?: RequestInit) =>
  fetch(`${job}/results/result?format=tsv`, init);
const statusAndCause = async (response: Response) => [
  response.status,
  errorIn(await response.text()),
];

async function start(more: Record<string, string> = {}) {
  const all = { ...settings, ...more };
  const [tap, worker] = await Promise.all([processes.api(all), processes.worker(all)]);
  return { tap, worker };
}

async function finishedJob(tap: TapClient, host = 1) {
  const job = await tap.submit(pause(0), from(host));
  expect(await outcomeOf(job)).toBe('COMPLETED');
  return job;
}

/** Puts a named pipe in the place of a job's rows, so that a conversion lasts as long as the test likes. */
async function holdRows(job: string) {
  const path = join(folderOf(job), '1/rows');
  const rows = readFileSync(path);
  rmSync(path);
  await run('mkfifo', [path]);
  // Opening a pipe for writing fails until somebody reads it.
  const opened = () => open(path, constants.O_WRONLY | constants.O_NONBLOCK).catch(() => undefined);
  return {
    opened,
    /** Waits for a conversion to begin, and gives the way to let it end. */
    async begins() {
      const pipe = await until(opened);
      return () => pipe.writeFile(rows).finally(() => pipe.close());
    },
  };
}

beforeEach(async () => {
  settings = {
    ...(await newInstallation(owner)),
    ALMAGEST_TRUSTED_PROXIES: '127.0.0.1',
    ALMAGEST_WORKER_JOBS: '1',
    // A read of a pipe holds one of Node's threads, of which there are four by default.
    UV_THREADPOOL_SIZE: '16',
  };
  await publishWaitingViews(settings);
});

afterEach(() => processes.stop());

describe('a conversion', () => {
  it('does not wait behind queries that fill every place', async () => {
    const { tap } = await start();
    const job = await finishedJob(tap);
    for (const host of [1, 2, 3]) {
      const long = await tap.submit(pause(600), from(host));
      await until(async () => (await phaseOf(long)) === 'EXECUTING');
    }
    const responses = await Promise.all([1, 2, 3, 4, 5].map(() => convert(job)));
    for (const response of responses) expect(await response.text()).toBe('waited\n0\n');
    // Five requests, and one file that is counted once.
    const files = readdirSync(join(folderOf(job), '1')).sort();
    expect(files).toEqual(['result.csv', 'result.tsv', 'rows']);
    const [{ charged }] = await sqlIn(
      settings,
      `SELECT stored_bytes - length(parameters::text) AS charged FROM almagest.jobs WHERE phase = 'COMPLETED'`,
    );
    expect(charged).toBe(
      files.reduce((sum, name) => sum + readFileSync(join(folderOf(job), '1', name)).length, 0),
    );
  });

  it('leaves no file when its job is deleted meanwhile', async () => {
    const { tap, worker } = await start({ ALMAGEST_LOG_LEVEL: 'info' });
    const job = await finishedJob(tap);
    const rows = await holdRows(job);
    const response = convert(job);
    const letEnd = await rows.begins();
    await fetch(job, { method: 'DELETE' });
    // The request is answered though the worker is still held up.
    expect(await statusAndCause(await response)).toEqual([
      404,
      expect.stringContaining('It may have been deleted'),
    ]);
    await letEnd();
    await until(() => worker.printed.stderr.includes('"kind":"conversion"'));
    expect([readdirSync(inStore('jobs')), readdirSync(inStore('drafts'))]).toEqual([[], []]);
  });

  it('keeps no file that it could not count as stored', async () => {
    const { tap } = await start();
    const job = await finishedJob(tap);
    await sqlIn(
      settings,
      'ALTER TABLE almagest.jobs ADD CONSTRAINT refuses_updates CHECK (false) NOT VALID',
    );
    expect((await convert(job)).status).toBe(503);
    expect(readdirSync(join(folderOf(job), '1')).sort()).toEqual(['result.csv', 'rows']);
  });

  it('ends at its deadline, and leaves no file', async () => {
    const { tap } = await start({ ALMAGEST_ASYNC_SECONDS: '3' });
    const job = await finishedJob(tap);
    const rows = await holdRows(job);
    const response = convert(job);
    const letEnd = await rows.begins();
    const begun = sleep(3500);
    expect(await statusAndCause(await response)).toEqual([
      503,
      'The conversion did not end within the limit of 3 s.',
    ]);
    await begun.then(letEnd);
    await until(() => readdirSync(inStore('drafts')).length === 0);
    expect(readdirSync(join(folderOf(job), '1')).sort()).toEqual(['result.csv', 'rows']);
  });

  it('is one of two that a caller gets at a time, even if the caller hangs up', async () => {
    const { tap } = await start({ ALMAGEST_CALLER_WAITING_JOBS: '1' });
    const jobs: string[] = [];
    while (jobs.length < 4) jobs.push(await finishedJob(tap));
    const [first, second, third] = await Promise.all(jobs.slice(0, 3).map(holdRows));
    const hangUp = new AbortController();
    for (const job of jobs.slice(0, 2)) convert(job, hangUp).catch(() => undefined);
    const ends = await Promise.all([first.begins(), second.begins()]);
    hangUp.abort();

    const waiting = convert(jobs[2]);
    expect(await (await convert(await finishedJob(tap, 2))).text()).toBe('waited\n0\n');
    expect(await third.opened()).toBeUndefined();
    expect(await statusAndCause(await convert(jobs[3]))).toEqual([
      429,
      expect.stringContaining('limit of 1 waiting conversions'),
    ]);

    await ends[0]();
    const letThirdEnd = await third.begins();
    await Promise.all([letThirdEnd(), ends[1]()]);
    expect(await (await waiting).text()).toBe('waited\n0\n');
    // The work of the request that hung up is not lost.
    expect(readFileSync(join(folderOf(jobs[0]), '1/result.tsv'), 'utf8')).toBe('waited\n0\n');
  });

  it('is refused, and the service is unavailable, while the only worker is frozen', async () => {
    const { tap, worker } = await start({ ALMAGEST_WORKER_TIMEOUT_SECONDS: '3' });
    const job = await finishedJob(tap);
    const isAvailable = async () => (await textOf(`${tap.url}/availability`)).includes('>true<');
    process.kill(worker.pid, 'SIGSTOP');
    expect(await statusAndCause(await convert(job))).toEqual([
      503,
      expect.stringContaining('No worker is running'),
    ]);
    expect(await isAvailable()).toBe(false);
    process.kill(worker.pid, 'SIGCONT');
    await until(isAvailable);
    expect(await (await convert(job)).text()).toBe('waited\n0\n');
  });

  it('says so when it has no worker or no Redis, while stored formats are still served', async () => {
    const { tap, worker } = await start();
    const job = await finishedJob(tap);
    await worker.stop();
    const wrongPassword = sharedSettings().REDIS_URL.replace('@', 'x@');
    const cutOff = await processes.api({ ...settings, REDIS_URL: wrongPassword });
    const responses = await Promise.all([convert(job), convert(job.replace(tap.url, cutOff.url))]);
    expect(await Promise.all(responses.map(statusAndCause))).toEqual([
      [503, expect.stringContaining('No worker is running')],
      [503, expect.stringContaining('The job queue, which a conversion needs, does not answer')],
    ]);
    expect(await textOf(`${job}/results/result`)).toBe('waited\r\n0\r\n');
    // The portal's CSV for spreadsheets is a conversion too.
    expect((await fetch(`${job.replace('/tap/async', '/api/jobs')}/spreadsheet`)).status).toBe(503);
  });
});

it('removes all other expired jobs when one cannot be removed, and that one when it can', async () => {
  const { tap, worker } = await start();
  const jobs: string[] = [];
  while (jobs.length < 6) jobs.push(await finishedJob(tap));
  // Root may remove anything, except what lies deeper than the longest path.
  const [stuck] = jobs.toSorted();
  const levels = Array.from({ length: 12 }, () => 'x'.repeat(250));
  const [upper, lower] = [join(folderOf(stuck), ...levels), inStore('deep')];
  for (const path of [upper, join(lower, ...levels)]) mkdirSync(path, { recursive: true });
  renameSync(lower, join(upper, 'deep'));
  const recorded = async () =>
    (await sqlIn(settings, 'SELECT id FROM almagest.jobs')).map(({ id }) => id);
  try {
    await sqlIn(settings, 'UPDATE almagest.jobs SET destroy_at = created_at');
    await until(() => worker.printed.stderr.includes('ENAMETOOLONG'));
    await until(async () => (await recorded()).length === 1);
    expect(readdirSync(inStore('jobs'))).toEqual([stuck.slice(-32)]);
    expect(await recorded()).toEqual([stuck.slice(-32)]);
  } finally {
    renameSync(join(upper, 'deep'), lower);
  }
  await until(async () => (await recorded()).length === 0);
  expect(existsSync(folderOf(stuck))).toBe(false);
});
