import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase, readConfig, renameUsage, type Database } from '@almagest/archive';
import { writeSite } from '@almagest/archive/publishing';
import { extraProcesses } from '../harness/database';
import { ownServer } from '../harness/own-servers';
import { ALMAGEST, run, until } from '../harness/processes';
import { scratchFile, scratchFolder, sharedSettings } from '../harness/shared';
import { errorIn, outcomeOf, phaseOf, post, textOf } from '../harness/tap-client';
import { pause, publishWaitingViews } from '../harness/waiting-views';

const ENDED = /operator ended this query/;
const [FILE_BYTES, ADDRESS] = [1000, '192.0.2.7'];

const processes = extraProcesses();
const postgres = ownServer('startPostgres');
let settings: Record<string, string>;
let database: Database;
let apis: Awaited<ReturnType<typeof processes.api>>[];
let worker: Awaited<ReturnType<typeof processes.worker>>;

const almagest = (...args: string[]) => run('node', [ALMAGEST, ...args], { env: settings });
const sql = async (text: string) => (await database.pool.query(text)).rows;
const SLEEPERS = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
const sleepersAre = (count: number) =>
  until(async () => (await sql(`SELECT ${SLEEPERS}`)).length === count);

beforeAll(async () => {
  await postgres.start();
  const root = scratchFolder();
  settings = {
    DATABASE_URL: postgres.url,
    ALMAGEST_HOME: scratchFolder(),
    ALMAGEST_TRUSTED_PROXIES: '127.0.0.1',
    ALMAGEST_CALLER_RUNNING_JOBS: '1',
    REDIS_URL: sharedSettings().REDIS_URL,
  };
  await publishWaitingViews(settings);
  for (const name of ['a', 'b']) writeFileSync(join(root, name), Buffer.alloc(FILE_BYTES));
  const descriptor = {
    files: { column: 'path', root },
    obscore: { dataproduct_type: "'image'", calib_level: 1, obs_collection: "'c'", obs_id: 'path' },
  };
  const frames = scratchFile('frames.csv', 'path,ra,dec\na,10.5,20.5\nb,50.5,20.5\n');
  const described = ['--descriptor', scratchFile('frames.yaml', JSON.stringify(descriptor))];
  expect(await almagest('ingest', frames, '--table', 'frames', ...described)).toMatchObject({
    status: 0,
  });
  database = await openDatabase(readConfig(settings));
  const licence = { name: 'CC BY 4.0', url: 'https://spdx.org/licenses/CC-BY-4.0.html' };
  await writeSite(database.pool, { licence, acknowledgement: 'Thanks to <all> & more' }, undefined);
  [worker, ...apis] = await Promise.all([
    processes.worker(settings),
    processes.api(settings),
    processes.api(settings),
  ]);
});
afterAll(() => database.close());

it('lists the queries of all processes by caller, and aborts each for good', async () => {
  const [running, waiting] = [await apis[0].submit(pause(500)), await apis[0].submit(pause(501))];
  const answers = apis.map(({ url }, n) =>
    post(
      `${url}/sync`,
      { query: `${pause(502 + n).query} -- \x1b[2J` },
      { 'x-forwarded-for': ADDRESS },
    ),
  );
  await sleepersAre(3);
  const listing = await until(async () => {
    const { stdout } = await almagest('queries');
    return stdout.includes('= 502') && stdout.includes('= 503') ? stdout : undefined;
  });
  expect(listing.split('\n')).toEqual([
    '127.0.0.1',
    expect.stringMatching(`^  ${running.slice(-32)}  job +running +\\d+ s  select .* = 500$`),
    expect.stringMatching(`^  ${waiting.slice(-32)}  job +waiting .* = 501$`),
    ADDRESS,
    ...Array(2).fill(expect.stringMatching(/ sync +running +\d+ s {2}select .* -- \uFFFD\[2J$/)),
    '',
  ]);

  const ids = listing.match(/(?<=^ {2})\S+/gm) ?? [];
  const aborts = await Promise.all(ids.map((id) => almagest('queries', 'abort', id)));
  expect(aborts.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  await sleepersAre(0);
  for (const answer of answers) expect(errorIn(await (await answer).text())).toMatch(ENDED);
  for (const job of [running, waiting]) {
    expect(await textOf(job)).toMatch(/ABORTED.*<uws:message>.*operator ended/s);
    expect(errorIn(await textOf(`${job}/results/result`))).toMatch(ENDED);
  }
  expect((await almagest('queries', 'abort', ids[0] ?? '')).status).toBe(1);
});

it.each(['pg_cancel_backend', 'pg_terminate_backend'])('takes %s as final', async (end) => {
  const [job, answer] = [await apis[0].submit(pause(500)), apis[0].sync(pause(500))];
  await sleepersAre(2);
  await sql(`SELECT ${end}(pid) ${SLEEPERS}`);
  expect(await outcomeOf(job)).toBe('ABORTED');
  expect(await textOf(`${job}/error`)).toMatch(ENDED);
  expect(errorIn(await (await answer).text())).toMatch(ENDED);
});

it('runs a job again after an orderly restart of PostgreSQL', async () => {
  const job = await apis[0].submit(pause(500));
  await sleepersAre(1);
  await database.close();
  await postgres.stop();
  await postgres.start();
  database = await openDatabase(readConfig(settings));
  await sleepersAre(1);
  expect(await phaseOf(job)).toBe('EXECUTING');
  await fetch(job, { method: 'DELETE' });
});

describe('what users have fetched', () => {
  const results: string[] = [];
  let job: string;
  let root: string;
  beforeAll(async () => {
    root = apis[0].url.replace(/\/tap$/, '');
    job = await apis[1].submit({ query: 'select path from frames', phase: 'RUN' });
    await outcomeOf(job);
    for (const url of [
      `${job}/results/result`,
      `${apis[1].url}/sync?query=select top 1 path from frames, TAP_SCHEMA.schemas`,
      `${root}/scs/frames?RA=10.5&DEC=20.5&SR=1`,
      `${root}/sia`,
    ])
      results.push(await textOf(url));
  });

  it("carries the site's terms, also when it is converted or cut", async () => {
    const cut = await post(`${root}/api/jobs/${job.slice(-32)}/extract`, {
      format: 'votable',
      rows: '0',
    });
    const others = [
      await textOf(`${job}/results/result?format=votable/td`),
      await textOf(root + (await cut.json()).path),
    ];
    for (const votable of [...results, ...others])
      expect(votable).toContain(
        '<INFO name="rights" value="CC BY 4.0"/>\n' +
          '<INFO name="rights_uri" value="https://spdx.org/licenses/CC-BY-4.0.html"/>\n' +
          '<INFO name="acknowledgement" value="Thanks to &lt;all> &amp; more"/>',
      );
  });

  it('is counted by table, and outlives its job, its processes and a new name', async () => {
    const get = async (path: string, options?: RequestInit) =>
      (await fetch(root + path, options)).arrayBuffer();
    await get('/files/frames/a', { headers: { range: 'bytes=0-299' } });
    await get('/files/frames/a', { headers: { range: 'bytes=300-' } });
    await get('/files/frames?query=select path from frames');
    // None of these counts.
    await get('/files/frames/a', { method: 'HEAD' });
    await get('/api/statistics?table=frames&column=ra');
    await get('/tap/sync?query=select nothing from frames');
    await fetch(job, { method: 'DELETE' });
    await Promise.all([worker, ...apis.map(({ child }) => child)].map((child) => child.stop()));
    await renameUsage(database.pool, 'frames', 'images');

    const [ofJob, ofJoin, ofCone, ofSia] = results.map((text) => Buffer.byteLength(text));
    const { stdout } = await almagest('usage', '--csv', '--from', '2020');
    expect(
      stdout
        .replace(/^\d{4}-\d\d,/gm, '')
        .trim()
        .split('\n')
        .sort(),
    ).toEqual([
      `(all tables),4,6,${ofJob + ofJoin + ofCone + ofSia},3,${3 * FILE_BYTES}`,
      `TAP_SCHEMA.schemas,1,1,${ofJoin},0,0`,
      `images,3,4,${ofJob + ofJoin + ofCone},3,${3 * FILE_BYTES}`,
      `ivoa.obscore,1,2,${ofSia},0,0`,
      'month,table,queries,rows,result_bytes,files,file_bytes',
    ]);
  });
});

it('sums days into months within a range', async () => {
  await sql(`INSERT INTO almagest.daily_usage SELECT day, 'old', 1, 1000, 0, 0, 0
    FROM generate_series('2010-12-30'::date, '2012-01-02', '1 day') AS day`);
  const { stdout } = await almagest('usage', '--from', '2011', '--to', '2011', '--table', 'OLD');
  expect(stdout).toMatch(/\n2011-01 +old +31 +31,000 .*\n2011-02 +old +28 /);
  expect(stdout).toMatch(/\n2011-12 .*\ntotal +old +365 +365,000 +0 +0 +0\n$/);
});
