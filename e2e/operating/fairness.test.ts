import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { sqlIn } from '../harness/owner-sql';
import { until } from '../harness/processes';
import { errorIn, outcomeOf, phaseOf, post, textOf, type Form } from '../harness/tap-client';
import { pause, publishWaitingViews } from '../harness/waiting-views';

const owner = ownerConnection();
const processes = extraProcesses();
let settings: Record<string, string>;
let tap: Awaited<ReturnType<typeof processes.api>>;

/** The API trusts the test as its proxy, so that one test can be many callers. */
const from = (host: number) => ({ 'x-forwarded-for': `192.0.2.${host}` });
const statusAndCause = async (response: Response) => [
  response.status,
  errorIn(await response.text()),
];

beforeAll(async () => {
  settings = {
    ...(await newInstallation(owner)),
    ALMAGEST_TRUSTED_PROXIES: '127.0.0.1',
    ALMAGEST_WORKER_JOBS: '2',
    ALMAGEST_QUERY_CONNECTIONS: '4',
    ALMAGEST_CALLER_WAITING_JOBS: '100',
    ALMAGEST_CALLER_RUNNING_JOBS: '3',
    ALMAGEST_CALLER_STORED_BYTES: '600000',
    ALMAGEST_LOG_LEVEL: 'info',
  };
  await publishWaitingViews(settings);
  [tap] = await Promise.all([processes.api(settings), processes.worker(settings)]);
});

it("runs a short job beside another caller's hundred long ones, which are held to their limits", async () => {
  const create = (parameters: Form, headers: object) =>
    post(`${tap.url}/async`, parameters, { ...headers });
  const running = async () =>
    (await sqlIn(settings, "SELECT FROM almagest.jobs WHERE phase = 'EXECUTING'")).length;
  for (let n = 0; n < 100; n++) await tap.submit(pause(600), from(1));
  await until(async () => (await running()) === 2);

  // Another browser behind the same address, and then another address.
  const browser = (digit: string) => ({
    ...from(1),
    cookie: `almagest_visitor=${digit.repeat(32)}`,
  });
  expect(await outcomeOf(await tap.submit(pause(0), browser('a')))).toBe('COMPLETED');
  await tap.submit(pause(600), browser('b'));
  await until(async () => (await running()) === 3);
  const fourth = await tap.submit(pause(0), browser('c'));
  expect(await outcomeOf(await tap.submit(pause(0), from(2)))).toBe('COMPLETED');
  expect(await phaseOf(fourth)).toBe('QUEUED');

  await tap.submit({}, from(1));
  const refused = await create(pause(0), from(1));
  expect(refused.headers.get('retry-after')).toBe('10');
  expect(await statusAndCause(refused)).toEqual([
    429,
    expect.stringContaining('limit of 100 waiting jobs'),
  ]);

  const metrics = await textOf(new URL('/metrics', tap.url).href);
  for (const sample of [
    'queue_depth 99',
    'jobs_executing 3',
    'job_rows_total 2',
    'job_duration_seconds_count{phase="COMPLETED"} 2',
    'http_requests_total{route="/tap/async",status="429"} 1',
  ])
    expect(metrics.split('\n')).toContain(`almagest_${sample}`);
  expect(Number(/^almagest_queue_age_seconds (.*)/m.exec(metrics)?.[1])).toBeGreaterThan(0);
  await sqlIn(settings, "UPDATE almagest.jobs SET phase = 'ABORTED' WHERE phase <> 'COMPLETED'");
});

it('holds a caller to its stored bytes, until it deletes a job', async () => {
  // 200 kB of packed rows and 129 kB of CSV.
  const numbers = { query: 'select n from numbers', format: 'csv', phase: 'RUN' };
  const first = await tap.submit(numbers, from(3));
  expect(await outcomeOf(first)).toBe('COMPLETED');
  const second = await tap.submit(numbers, from(3));
  expect([await outcomeOf(second), await textOf(`${second}/error`)]).toEqual([
    'ERROR',
    expect.stringContaining('limit of 600000 bytes'),
  ]);
  expect((await fetch(`${first}/results/result?format=votable`)).status).toBe(429);
  expect(await outcomeOf(await tap.submit(numbers, from(4)))).toBe('COMPLETED');
  await fetch(first, { method: 'DELETE' });
  expect(await outcomeOf(await tap.submit(numbers, from(3)))).toBe('COMPLETED');
});

it('keeps room for others beside slow queries and slow readers, and answers overload with 503', async () => {
  const hangUp = new AbortController();
  const ask = (query: string, host: number) =>
    fetch(`${tap.url}/sync?${new URLSearchParams({ query })}`, {
      // Gzipped, a whole answer would fit in the sockets' buffers, and end without being read.
      headers: { ...from(host), 'accept-encoding': 'identity' },
      signal: hangUp.signal,
    });
  const unread = await Promise.all(
    [1, 2, 3].map(() => ask('select a.n from numbers as a, numbers as b', 5)),
  );
  expect((await ask(pause(0).query, 6)).status).toBe(200);
  ask(pause(600).query, 6).catch(() => undefined);
  await until(
    async () =>
      (
        await owner.query(
          "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND query LIKE '%''600''%' AND datname = $1",
          [settings.DATABASE_URL.split('/').at(-1)],
        )
      ).rowCount,
  );

  for (const refused of await Promise.all([ask(pause(0).query, 5), ask(pause(0).query, 7)])) {
    expect(refused.headers.get('retry-after')).toBe('5');
    expect(await statusAndCause(refused)).toEqual([
      503,
      expect.stringContaining('Too many sync queries'),
    ]);
  }
  expect(await outcomeOf(await tap.submit(pause(0), from(7)))).toBe('COMPLETED');
  expect((await fetch(new URL('/health/ready', tap.url))).status).toBe(200);
  // Asked last, because fetch hangs up once nothing refers to a response.
  expect(unread.map(({ status }) => status)).toEqual([200, 200, 200]);
  hangUp.abort();
  expect(await tap.column(pause(0).query)).toEqual([0]);
});

it('shares the rate limit between processes, and believes forwarded addresses only from its proxy', async () => {
  const limited = { ...settings, ALMAGEST_REQUESTS_PER_MINUTE: '30' };
  const [first, second, untrusting] = await Promise.all(
    [limited, limited, { ...limited, ALMAGEST_TRUSTED_PROXIES: '' }].map(processes.api),
  );
  const ask = ({ url }: { url: string }, host: number) =>
    fetch(`${url}/async`, { headers: from(host) });
  // Counts begin anew with each minute of the clock.
  await until(() => new Date().getSeconds() < 45);
  await ask(second, 9);
  for (let n = 0; n < 30; n++) expect((await ask(first, 8)).status).toBe(200);
  const refused = await ask(first, 8);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect(await statusAndCause(refused)).toEqual([
    429,
    expect.stringContaining('limit of 30 requests'),
  ]);

  let admitted = 0;
  await until(async () => {
    await new Promise((resolve) => setTimeout(resolve, 200));
    return (await ask(second, 8)).status === 429 || ++admitted === 30;
  });
  expect(admitted).toBeLessThan(30);
  expect((await ask(first, 9)).status).toBe(200);

  for (let host = 10; host < 40; host++) await ask(untrusting, host);
  expect((await ask(untrusting, 40)).status).toBe(429);
});

it('logs JSON with the ids of request and job, and no secret', async () => {
  const response = await post(
    `${tap.url}/async?note=secret-one`,
    { query: "select 'secret-two'" },
    from(50),
  );
  await fetch(`${tap.url}/async`, { headers: { authorization: 'Bearer secret-three' } });
  await post(`${tap.url}/login`, { username: 'someone', password: 'secret-four' });
  await until(() => tap.child.printed.stderr.includes('/tap/login'));
  const { stderr } = tap.child.printed;
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({
      request: response.headers.get('x-request-id'),
      job: response.headers.get('location')?.slice(-32),
      status: 303,
      address: '192.0.2.50',
    }),
  );
  expect(stderr).not.toContain('secret-');
  expect(stderr).not.toContain(new URL(settings.DATABASE_URL).password);
});
