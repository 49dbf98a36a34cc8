import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { ownServer } from '../harness/own-servers';
import { sqlIn } from '../harness/owner-sql';
import { relayTo } from '../harness/postgres-relay';
import { until } from '../harness/processes';
import { emptyRedis, withQueue } from '../harness/queues';
import { outcomeOf, phaseOf, post } from '../harness/tap-client';
import { pause, publishWaitingViews } from '../harness/waiting-views';

const owner = ownerConnection();
const processes = extraProcesses();
const redis = ownServer('startRedis');
let settings: Record<string, string>;

/** The API trusts the test as its proxy, so that one test can be many callers. */
const from = (host: number) => ({ 'x-forwarded-for': `192.0.2.${host}` });
const idOf = (job: string) => job.slice(-32);
const inQueries = <T>(use: (queue: Queue) => Promise<T>) => withQueue(redis.url, 'queries', use);
const stateOf = (job: string) => inQueries((queue) => queue.getJobState(idOf(job)));
const starts = (job: string) => until(async () => (await phaseOf(job)) === 'EXECUTING');
const abort = (job: string) => post(`${job}/phase`, { phase: 'ABORT' });

beforeAll(() => redis.start());

beforeEach(async () => {
  await emptyRedis(redis.url);
  settings = {
    ...(await newInstallation(owner)),
    REDIS_URL: redis.url,
    ALMAGEST_TRUSTED_PROXIES: '127.0.0.1',
    ALMAGEST_WORKER_JOBS: '1',
    ALMAGEST_WORKER_TIMEOUT_SECONDS: '3',
    ALMAGEST_DRAIN_SECONDS: '1',
    ALMAGEST_LOG_LEVEL: 'info',
  };
  await publishWaitingViews(settings);
});

afterEach(() => processes.stop());

it('holds each waiting job in BullMQ under its UWS id, and runs only what BullMQ delivers', async () => {
  const tap = await processes.api(settings);
  const jobs: string[] = [];
  for (let n = 0; n < 20; n++) jobs.push(await tap.submit(pause(0)));
  const entries = () =>
    inQueries(async (queue) => (await queue.getJobs()).map(({ id, name }) => `${name} ${id}`));
  await until(async () => (await entries()).length === 20);
  expect((await entries()).sort()).toEqual(jobs.map((job) => `query ${idOf(job)}`).sort());

  const [aborted, deleted, ...others] = jobs;
  await Promise.all([abort(aborted), fetch(deleted, { method: 'DELETE' })]);
  await until(async () => (await entries()).length === 18);

  await inQueries((queue) => queue.pause());
  await processes.worker(settings);
  // The reconciler runs twice in this time.
  await sleep(4500);
  expect(await Promise.all(others.map(phaseOf))).toEqual(others.map(() => 'QUEUED'));
  await inQueries((queue) => queue.resume());
  expect(await Promise.all(others.map(outcomeOf))).toEqual(others.map(() => 'COMPLETED'));
  const started = await sqlIn(
    settings,
    "SELECT id FROM almagest.jobs WHERE phase = 'COMPLETED' ORDER BY started_at",
  );
  expect(started.map(({ id }) => id)).toEqual(others.map(idOf));
  await until(async () => (await entries()).length === 0);
});

it('gives a free place to the caller with the fewest running, and keeps the spare places spare', async () => {
  const [tap] = await Promise.all([
    processes.api(settings),
    processes.worker({ ...settings, ALMAGEST_WORKER_JOBS: '4' }),
  ]);
  const submit = async (host: number, count: number) => {
    const jobs: string[] = [];
    while (jobs.length < count) jobs.push(await tap.submit(pause(600), from(host)));
    return jobs;
  };
  const first = await submit(1, 12);
  await Promise.all(first.slice(0, 4).map(starts));
  const second = await submit(2, 3);
  await starts(second[0]);
  const [third] = await submit(3, 1);
  await starts(third);

  // The worker is full. When any job ends, its place is a spare one again, and not the queue's.
  const [fourth] = await submit(4, 1);
  await sleep(1000);
  expect(await phaseOf(fourth)).toBe('QUEUED');
  await abort(first[0]);
  await starts(fourth);
  await Promise.all([abort(third), abort(fourth)]);
  await sleep(1000);
  expect([await phaseOf(first[4]), await phaseOf(second[1])]).toEqual(['QUEUED', 'QUEUED']);

  // Two against one, and then one against two: the older jobs do not simply win.
  await abort(first[1]);
  await starts(second[1]);
  expect(await phaseOf(first[4])).toBe('QUEUED');
  await abort(first[2]);
  await starts(first[4]);
  expect(await phaseOf(second[2])).toBe('QUEUED');
});

it('refills an emptied Redis, and does not start again the job that was running', async () => {
  const [tap] = await Promise.all([processes.api(settings), processes.worker(settings)]);
  const running = await tap.submit(pause(600));
  await starts(running);
  const waiting: string[] = [];
  for (let n = 0; n < 15; n++) waiting.push(await tap.submit(pause(0)));
  await until(async () => (await stateOf(waiting[14])) === 'delayed');

  await emptyRedis(redis.url);
  await until(async () => (await inQueries((queue) => queue.count())) === 15);
  // Longer than the worker's timeout.
  await sleep(4000);
  expect(
    await sqlIn(settings, `SELECT phase, attempt FROM almagest.jobs WHERE id = '${idOf(running)}'`),
  ).toEqual([{ phase: 'EXECUTING', attempt: 1 }]);
  await abort(running);
  expect(await Promise.all(waiting.map(outcomeOf))).toEqual(waiting.map(() => 'COMPLETED'));
});

it('drops the entries of jobs that have ended, as a Redis restored from a snapshot has them', async () => {
  const [tap] = await Promise.all([processes.api(settings), processes.worker(settings)]);
  await starts(await tap.submit(pause(600)));
  const waiting: string[] = [];
  for (let n = 0; n < 12; n++) waiting.push(await tap.submit(pause(0)));
  await until(async () => (await stateOf(waiting[11])) === 'delayed');
  await sqlIn(
    settings,
    `UPDATE almagest.jobs SET phase = 'ABORTED' WHERE id = '${idOf(waiting[11])}'`,
  );
  await until(async () => (await stateOf(waiting[11])) === 'unknown');
  expect(await stateOf(waiting[10])).toBe('delayed');
});

it('reports progress to BullMQ, and retries with backoff a job that loses its connection', async () => {
  const relay = await relayTo(settings.DATABASE_URL);
  const [tap] = await Promise.all([
    processes.api(settings),
    processes.worker({ ...settings, DATABASE_URL: relay.url }),
  ]);
  await sqlIn(
    settings,
    `CREATE VIEW public.slow AS SELECT n, public.pause(CASE WHEN n > 50000 THEN 600 ELSE 0 END) AS waited
     FROM generate_series(1, 50001) AS n`,
    ['slow'],
  );
  await until(async () => (await tap.sync({ query: 'select top 0 * from slow' })).ok);
  const job = await tap.submit({ query: 'select * from slow', phase: 'RUN' });
  const entry = () => inQueries((queue) => queue.getJob(idOf(job)));
  await until(async () => Number(Object((await entry())?.progress).rows) > 10_000);

  relay.cutQueries();
  await until(async () => (await entry())?.attemptsMade === 1 && (await stateOf(job)) === 'active');
  await starts(job);
  expect(await sqlIn(settings, 'SELECT attempt, interruptions FROM almagest.jobs')).toEqual([
    { attempt: 2, interruptions: 1 },
  ]);
  relay.close();
});

it('removes what the worker of an earlier attempt wrote after the next had begun', async () => {
  const [tap] = await Promise.all([processes.api(settings), processes.worker(settings)]);
  const job = await tap.submit({ query: pause(2).query });
  await sqlIn(settings, 'UPDATE almagest.jobs SET attempt = 1');
  await post(`${job}/phase`, { phase: 'RUN' });
  await starts(job);
  await sleep(500);

  const folder = join(settings.ALMAGEST_HOME, 'store/jobs', idOf(job));
  mkdirSync(join(folder, '1'), { recursive: true });
  writeFileSync(join(folder, '1/rows'), 'from a worker that woke, and then died');
  expect(await outcomeOf(job)).toBe('COMPLETED');
  await until(() => String(readdirSync(folder)) === '2', 30);
  expect((await fetch(`${job}/results/result`)).status).toBe(200);
});

it('stops a worker cleanly while Redis is down, and runs its job when Redis is back', async () => {
  const [tap, worker] = await Promise.all([processes.api(settings), processes.worker(settings)]);
  const job = await tap.submit(pause(600));
  await starts(job);
  await redis.stop('SIGKILL');
  try {
    await worker.stop();
    expect([(await worker.ended).status, await phaseOf(job)]).toEqual([0, 'QUEUED']);
    await processes.worker(settings);
  } finally {
    await redis.start();
  }
  await starts(job);
});
