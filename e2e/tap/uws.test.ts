import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { rawRequest } from '../harness/http';
import { until } from '../harness/processes';
import { shared, tap } from '../harness/shared';
import { errorIn, outcomeOf, phaseOf, post, textOf, uploading } from '../harness/tap-client';

const owner = ownerConnection();
const processes = extraProcesses();

const QUICK = "select name from messier where name = 'M1'";

/** Runs for minutes and sends nothing meanwhile. */
const slow = (marker: string) =>
  `select count(*) from hipparcos a, hipparcos b where a.ra + b.ra < 1 and '${marker}' <> a.hip || ''`;

const idOf = (job: string) => job.split('/').at(-1) ?? '';
const folderOf = (job: string) => join(shared.home, 'store/jobs', idOf(job));

/** Drafts carry no job's name, so this waits for those of other suites too. */
async function leavesNothing(job: string) {
  await until(() => readdirSync(join(shared.home, 'store/drafts')).length === 0);
  expect(existsSync(folderOf(job))).toBe(false);
}

async function isRunning(marker: string) {
  const { rowCount } = await owner.query(
    "SELECT FROM pg_stat_activity WHERE state = 'active' AND query LIKE 'COPY%' || $1 || '%'",
    [marker],
  );
  return rowCount !== 0;
}

describe('a job', () => {
  it('is created with a 303 to an absolute address that cannot be guessed', async () => {
    const response = await post(`${tap.url}/async`, { QUERY: QUICK });
    expect(response.status).toBe(303);
    expect(response.headers.get('location')).toMatch(new RegExp(`^${tap.url}/async/[0-9a-f]{32}$`));
    expect(response.headers.has('content-disposition')).toBe(false);
  });

  it('takes parameters and limits while PENDING, and not after', async () => {
    const job = await tap.submit({ query: 'select nothing' });
    const tomorrow = new Date(Date.now() + 86_400_000).toISOString();
    for (const [path, change] of [
      ['', { FORMAT: 'csv' }],
      ['/parameters', { QUERY: QUICK }],
      ['/executionduration', { EXECUTIONDURATION: '600.0' }],
      ['/destruction', { DESTRUCTION: tomorrow }],
    ] as const) {
      const response = await post(job + path, change);
      expect([response.status, response.headers.get('location')]).toEqual([303, job]);
    }
    const values = await Promise.all(
      ['phase', 'executionduration', 'destruction', 'quote', 'owner'].map((name) =>
        textOf(`${job}/${name}`),
      ),
    );
    expect(values).toEqual(['PENDING', '600', tomorrow, '', '']);

    await post(`${job}/phase`, { PHASE: 'RUN' });
    expect(await phaseOf(job)).not.toBe('PENDING');
    expect(await outcomeOf(job)).toBe('COMPLETED');
    expect(await textOf(`${job}/results/result`)).toBe('name\r\nM1\r\n');
    for (const [path, change] of [
      ['/parameters', { QUERY: QUICK }],
      ['/executionduration', { EXECUTIONDURATION: 5 }],
      ['/phase', { PHASE: 'RUN' }],
    ] as const) {
      const response = await post(job + path, change);
      expect([response.status, errorIn(await response.text())]).toEqual([
        403,
        expect.stringContaining('COMPLETED'),
      ]);
    }
  });

  it("gets no more time than the service's limits", async () => {
    const job = await tap.submit({ executionduration: 1e9, destruction: '2999-01-01T00:00:00' });
    expect(await textOf(`${job}/executionduration`)).toBe('3600');
    expect(Date.parse(await textOf(`${job}/destruction`)) - Date.now()).toBeLessThanOrEqual(
      7 * 86_400_000,
    );
  });

  it.each([
    ['/phase', { PHASE: 'DANCE' }, 'PHASE must be RUN or ABORT, not "DANCE"'],
    ['/phase', {}, 'PHASE is missing'],
    ['/destruction', { DESTRUCTION: 'soon' }, 'DESTRUCTION must be a time'],
    ['/executionduration', { EXECUTIONDURATION: '-1' }, 'EXECUTIONDURATION must be a number'],
    ['', { ACTION: 'EXPLODE' }, 'ACTION must be DELETE'],
  ])('refuses a POST to %j of %j', async (path, change, message) => {
    const response = await post((await tap.submit({})) + path, change);
    expect([response.status, errorIn(await response.text())]).toEqual([
      400,
      expect.stringContaining(message),
    ]);
  });

  it('is described as TapPlus, pyvo and PyKOA need it', async () => {
    const job = await tap.submit({
      QUERY: `${QUICK} and 1 < 2`,
      FORMAT: 'ipac',
      MAXREC: -1,
      RUNID: 'a & b',
      PHASE: 'RUN',
    });
    await outcomeOf(job);
    const response = await fetch(job);
    const xml = await response.text();
    expect(response.headers.get('content-type')).toBe('text/xml');
    expect(xml).toMatch(
      new RegExp(
        `<uws:job [^>]*version="1.1">\\s*<uws:jobId>${idOf(job)}</uws:jobId>\\s*<uws:runId>a &amp; b<`,
      ),
    );
    expect(xml).toContain(`<uws:parameter id="query">${QUICK} and 1 &lt; 2</uws:parameter>`);
    expect(xml.match(/>\d{4}-\d\d-\d\dT[\d:.]+Z</g)).toHaveLength(5);
    expect(xml.match(/<uws:result [^>]*/g)).toEqual([
      expect.stringContaining(`xlink:href="${job}/results/result"`),
    ]);
  });

  it.each([
    ['DELETE', (job: string) => fetch(job, { method: 'DELETE', redirect: 'manual' })],
    ['ACTION=DELETE', (job: string) => post(job, { ACTION: 'DELETE' })],
  ])('goes with its files on %s', async (_, remove) => {
    const job = await tap.submit({ query: QUICK, phase: 'RUN' });
    await outcomeOf(job);
    expect(existsSync(folderOf(job))).toBe(true);
    const response = await remove(job);
    expect([response.status, response.headers.get('location')]).toEqual([303, `${tap.url}/async`]);
    expect([
      (await fetch(job)).status,
      (await fetch(`${tap.url}/async`)).status,
      existsSync(folderOf(job)),
    ]).toEqual([404, 200, false]);
  });

  it('goes with its files when it expires', async () => {
    const job = await tap.submit({ query: QUICK, phase: 'RUN' });
    await outcomeOf(job);
    await post(`${job}/destruction`, { DESTRUCTION: new Date().toISOString() });
    expect((await fetch(job)).status).toBe(404);
    await until(
      async () =>
        (await owner.query('SELECT FROM almagest.jobs WHERE id = $1', [idOf(job)])).rowCount === 0,
    );
    expect(existsSync(folderOf(job))).toBe(false);
  });

  it('reports the rows written so far, and leaves none when aborted', async () => {
    const job = await tap.submit({
      query: 'select a.hip from hipparcos a, hipparcos b where mod(a.hip + b.hip, 50) = 0',
      maxrec: 1e9,
      phase: 'RUN',
    });
    await until(async () => /EXECUTING[^]*<rows>[1-9]/.test(await textOf(job)));
    await post(`${job}/phase`, { PHASE: 'ABORT' });
    expect([await phaseOf(job), (await fetch(`${job}/results/result`)).status]).toEqual([
      'ABORTED',
      404,
    ]);
    await leavesNothing(job);
  });

  it('that fails late ends in ERROR with no result', async () => {
    const job = await tap.submit({
      query: 'select hip, 1 / (hip - 50000) from hipparcos',
      phase: 'RUN',
    });
    expect(await outcomeOf(job)).toBe('ERROR');
    expect(await textOf(job)).toMatch(/<uws:results\/>[^]*<uws:message>Division by zero/);
    await leavesNothing(job);
  });
});

describe('the statement in PostgreSQL is cancelled', () => {
  it.each([
    ['abort', (job: string) => post(`${job}/phase`, { PHASE: 'ABORT' })],
    ['deletion', (job: string) => post(job, { ACTION: 'DELETE' })],
  ])('by %s', async (marker, end) => {
    const job = await tap.submit({ query: slow(marker), phase: 'RUN' });
    await until(() => isRunning(marker));
    await end(job);
    expect(await until(async () => !(await isRunning(marker)), 10)).toBe(true);
  });

  it('by a timeout, which ends the job in ERROR with the reason', async () => {
    const job = await tap.submit({ query: slow('timeout'), executionduration: 1, phase: 'RUN' });
    expect(await outcomeOf(job)).toBe('ERROR');
    expect(errorIn(await textOf(`${job}/error`))).toContain('longer than its limit of 1 s');
    await until(async () => !(await isRunning('timeout')), 10);
  });

  it('by a sync timeout', async () => {
    const hasty = await processes.api({ ALMAGEST_SYNC_SECONDS: '1' });
    expect(await hasty.refusal(slow('hasty'))).toBe(
      'The query ran longer than its limit of 1 s. An async job may run for up to 3600 s.',
    );
    await until(async () => !(await isRunning('hasty')), 10);
  });

  it.each([
    ['silent', slow('silent')],
    ['talkative', "select a.hip, 'talkative' from hipparcos a, hipparcos b"],
  ])('by a sync client that hangs up on a %s query', async (marker, query) => {
    const hangUp = new AbortController();
    const answer = fetch(`${tap.url}/sync?${new URLSearchParams({ query, maxrec: '1e9' })}`, {
      signal: hangUp.signal,
    }).catch(() => undefined);
    await until(() => isRunning(marker));
    await sleep(300);
    hangUp.abort();
    await answer;
    expect(await until(async () => !(await isRunning(marker)), 10)).toBe(true);
  });
});

describe('WAIT', () => {
  it('blocks until the phase changes, and passes over the start of a short job', async () => {
    const job = await tap.submit({ query: QUICK });
    const waiting = textOf(`${job}?WAIT=-1`);
    expect(await Promise.race([waiting, sleep(500, 'still waiting')])).toBe('still waiting');
    await post(`${job}/phase`, { PHASE: 'ABORT' });
    expect(await waiting).toContain('>ABORTED<');
    expect(await textOf(`${await tap.submit({ query: QUICK, phase: 'RUN' })}?WAIT=-1`)).toContain(
      '>COMPLETED<',
    );
  });

  it('does not block if the job has left the PHASE that the client knows', async () => {
    const answer = textOf(`${await tap.submit({})}?WAIT=30&PHASE=QUEUED`);
    expect(await Promise.race([answer, sleep(10_000, 'blocked', { ref: false })])).toContain(
      '>PENDING<',
    );
  });

  it('returns within its cap while all workers are busy, and the job stays QUEUED', async () => {
    const settings = {
      ...(await newInstallation(owner)),
      ALMAGEST_WAIT_SECONDS: '1',
      ALMAGEST_WORKER_JOBS: '1',
    };
    const [own] = await Promise.all([processes.api(settings), processes.worker(settings)]);
    const busy = await own.submit({
      query: `select count(*) from ${[...'abcdefgh'].map((name) => `tap_schema.columns ${name}`)}`,
      phase: 'RUN',
    });
    await until(async () => (await phaseOf(busy)) === 'EXECUTING');
    const job = await own.submit({ query: 'select * from tap_schema.keys', phase: 'RUN' });
    const answer = textOf(`${job}?WAIT=600`);
    expect(await Promise.race([answer, sleep(500, 'still waiting')])).toBe('still waiting');
    expect(await answer).toContain('>QUEUED<');
    await post(`${busy}/phase`, { PHASE: 'ABORT' });
    expect(await outcomeOf(job)).toBe('COMPLETED');
  });
});

describe('the job list', () => {
  it("follows a cookie, filters, and never shows another's jobs", async () => {
    const first = await post(`${tap.url}/async`, { query: QUICK });
    const headers = { cookie: first.headers.get('set-cookie')?.split(';')[0] ?? '' };
    await sleep(5);
    const between = new Date().toISOString();
    await sleep(5);
    const jobs = [
      first.headers.get('location') ?? '',
      await tap.submit({ query: QUICK, phase: 'RUN' }, headers),
      await tap.submit({ phase: 'RUN' }, headers),
    ];
    await Promise.all(jobs.slice(1).map(outcomeOf));
    await tap.submit({ query: QUICK });

    const listed = async (filter: string, sent: Record<string, string> = headers) => {
      const xml = await (await fetch(`${tap.url}/async?${filter}`, { headers: sent })).text();
      return [...xml.matchAll(/xlink:href="([^"]+)"/g)].map(([, href]) => jobs.indexOf(href));
    };
    expect(await listed('')).toEqual([2, 1, 0]);
    expect(await listed('PHASE=PENDING&PHASE=ERROR')).toEqual([2, 0]);
    expect(await listed(`AFTER=${between}`)).toEqual([2, 1]);
    expect(await listed('LAST=1&PHASE=COMPLETED')).toEqual([1]);
    expect(await listed('', {})).toEqual([]);
    expect(await listed('', { cookie: `almagest_visitor=${'0'.repeat(32)}` })).toEqual([]);
    expect((await rawRequest(`${tap.url}/async?LAST=0`)).status).toBe(400);
  });
});

it('keeps an upload until its job runs, on a worker that did not exist before', async () => {
  const settings = await newInstallation(owner);
  const own = await processes.api(settings);
  const job = await own.submit({
    query: 'select a + b from tap_upload.t, tap_upload.more',
    format: 'csv',
    ...uploading('a\n1\n'),
  });
  await post(`${job}/parameters`, { upload: 'more,param:second', second: Buffer.from('b\n2\n') });
  await processes.worker(settings);
  await post(`${job}/phase`, { PHASE: 'RUN' });
  expect(await outcomeOf(job)).toBe('COMPLETED');
  expect(await textOf(`${job}/results/result`)).toBe('a + b\r\n3\r\n');
  await until(() => !existsSync(join(settings.ALMAGEST_HOME, 'store/jobs', idOf(job), 'uploads')));
});
