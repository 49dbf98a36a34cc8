import { once } from 'node:events';
import { truncateSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { openDatabase, readConfig } from '@almagest/archive';
import { adoptTable } from '@almagest/ingest';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { mockServer } from '../harness/http';
import { sqlIn } from '../harness/owner-sql';
import { countOpenFiles, peakMegabytes } from '../harness/process-use';
import { until } from '../harness/processes';
import { scratchFolder } from '../harness/shared';
import { errorIn } from '../harness/tap-client';
import { publishWaitingViews } from '../harness/waiting-views';

// The work that routes start besides a caller's own query.

const owner = ownerConnection();
const processes = extraProcesses();
const root = scratchFolder();
let waitingAtSesame = 0;
const sesame = mockServer((_, response) => {
  waitingAtSesame++;
  response.on('close', () => waitingAtSesame--);
});
let settings: Record<string, string>;
let api: Awaited<ReturnType<typeof processes.api>>;

/** An image of 160 GB that takes no disk space, and minutes to read. */
function writeHugeImage(path: string) {
  const values = { SIMPLE: 'T', BITPIX: 8, NAXIS: 2, NAXIS1: 400_000, NAXIS2: 400_000 };
  const cards = Object.entries(values).map(([keyword, value]) =>
    `${keyword.padEnd(8)}= ${String(value).padStart(20)}`.padEnd(80),
  );
  writeFileSync(path, `${cards.join('')}END`.padEnd(2880));
  truncateSync(path, 2880 + 400_000 ** 2);
}

beforeAll(async () => {
  settings = {
    ...(await newInstallation(owner)),
    NODE_OPTIONS: '--max-old-space-size=128',
    ALMAGEST_TRUSTED_PROXIES: '127.0.0.1',
    ALMAGEST_RESOLVER_URL: `http://${sesame.host}`,
  };
  await publishWaitingViews(settings);
  writeHugeImage(join(root, 'huge.fits'));
  writeFileSync(join(root, 'small.txt'), 'small');
  await sqlIn(
    settings,
    `CREATE TABLE public.frames (name text, ra float8, dec float8, path text);
     CREATE INDEX ON public.frames (name);
     INSERT INTO public.frames VALUES ('huge', 1, 2, 'huge.fits'), ('small', 3, 4, 'small.txt')`,
  );
  const database = await openDatabase(readConfig(settings));
  await adoptTable(database, 'frames', { files: { column: 'path', root } }, false).finally(() =>
    database.close(),
  );
  api = await processes.api(settings);
});

const urlOf = (path: string, { url } = api) => new URL(path, url).href;
const selecting = (query: string) => `/files/public.frames?${new URLSearchParams({ query })}`;
const from = (host: number) => ({ 'x-forwarded-for': `192.0.2.${host}` });

/** Sends a request, reads nothing of its answer, and gives the means to hang up. */
function begin(path: string) {
  const request = get(urlOf(path), { agent: false, headers: from(1) }, () => undefined);
  request.on('error', () => undefined);
  return () => request.destroy();
}

const openImages = ({ child } = api) => countOpenFiles(child, 'huge.fits');

async function blockedQueries() {
  const { rowCount } = await owner.query(
    "SELECT FROM pg_stat_activity WHERE datname = $1 AND wait_event_type = 'Lock'",
    [new URL(settings.DATABASE_URL).pathname.slice(1)],
  );
  return rowCount;
}

async function whileFramesAreLocked(test: () => Promise<void>) {
  const database = await openDatabase(readConfig(settings));
  const client = await database.pool.connect();
  try {
    await client.query('BEGIN; LOCK public.frames');
    await test();
  } finally {
    client.release(true);
    await database.close();
  }
}

describe('a hang-up', () => {
  it.each([
    selecting('select path from frames'),
    '/files/public.frames?file=small.txt',
    '/files/public.frames/small.txt',
    '/files/public.frames/huge.fits?view=header',
    '/datalink?id=small.txt',
    '/api/resolve?name=small',
    '/api/holding?table=public.frames',
    '/api/statistics?table=public.frames',
    '/api/counts?ra=1&dec=2&radius=1',
  ])('cancels the query of %s', (path) =>
    whileFramesAreLocked(async () => {
      const hangUp = begin(path);
      await until(async () => (await blockedQueries()) === 1);
      hangUp();
      await until(async () => (await blockedQueries()) === 0, 20);
    }),
  );

  it.each(['/files/public.frames/huge.fits?view=preview', '/files/public.frames?file=huge.fits'])(
    'stops the reading for %s',
    async (path) => {
      const hangUp = begin(path);
      await until(() => openImages() === 1);
      hangUp();
      await until(() => openImages() === 0, 20);
    },
  );

  it('ends the call to Sesame, before that would be given up', async () => {
    const hangUp = begin('/api/resolve?name=unknown');
    await until(() => waitingAtSesame === 1);
    hangUp();
    await until(() => waitingAtSesame === 0, 5);
  });
});

it("makes a caller's third preview wait, and serves another caller meanwhile", async () => {
  const hangUps = [1, 2].map(() => begin('/files/public.frames/huge.fits?view=preview'));
  await until(() => openImages() === 2);
  const header = (host: number) =>
    fetch(urlOf('/files/public.frames/huge.fits?view=header'), { headers: from(host) });
  let isAnswered = false;
  const third = header(1).finally(() => (isAnswered = true));
  for (let n = 0; n < 3; n++) expect(await (await header(2)).text()).toContain('NAXIS1');
  expect(isAnswered).toBe(false);
  for (const hangUp of hangUps) hangUp();
  expect((await third).status).toBe(200);
});

it('ends a preview at the deadline, and lets a download go on past it', async () => {
  const hasty = await processes.api({ ...settings, ALMAGEST_SYNC_SECONDS: '2' });
  const request = get(urlOf('/files/public.frames?file=huge.fits', hasty), { agent: false });
  const [download] = (await once(request, 'response')) as [IncomingMessage];
  const preview = await fetch(urlOf('/files/public.frames/huge.fits?view=preview', hasty));
  expect([preview.status, errorIn(await preview.text())]).toEqual([
    400,
    'The request ran longer than its limit of 2 s.',
  ]);
  expect(openImages(hasty)).toBe(1);
  download.destroy();
  await hasty.child.stop();
});

it('refuses a selection of wide rows without reading them', async () => {
  const wide = (characters: number) =>
    `(select ivo_string_agg('0123456789', '') from numbers where n <= ${characters / 10})`;
  const answers = [];
  for (const columns of [
    `${wide(100_000)}, n`,
    wide(100_000),
    `${wide(1000)} || cast(n as varchar)`,
  ]) {
    const response = await fetch(urlOf(selecting(`select ${columns} from numbers`)));
    answers.push([response.status, errorIn(await response.text())]);
  }
  expect(answers).toEqual([
    [400, 'The query must select the column path alone.'],
    [400, expect.stringContaining('a value of 100000 bytes')],
    [413, expect.stringContaining('limit of 10305536 bytes')],
  ]);
  expect(peakMegabytes(api.child)).toBeLessThan(250);
});

it('describes only the first rows of a large table, unless it is asked for all', async () => {
  const view = 'CREATE VIEW public.large AS SELECT generate_series(1, 2000001) AS n';
  await sqlIn(settings, view, ['large']);
  const ask = async (question: string) =>
    (await fetch(urlOf(`/api/${question}table=public.large`))).json();
  expect(await until(async () => (await ask('holding?')).isPartial)).toBe(true);
  expect(await ask('holding?full=1&')).toEqual({ rows: 2_000_001, isPartial: false });
  expect(await ask('statistics?')).toMatchObject({
    isPartial: true,
    columns: [{ range: ['1', '1000000'] }],
  });
  expect(await ask('statistics?column=n&full=1&')).toMatchObject({
    isPartial: false,
    columns: [{ range: ['1', '2000001'] }],
  });
});
