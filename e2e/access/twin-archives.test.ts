import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ownerConnection } from '../harness/database';
import { ROOT, until } from '../harness/processes';
import { scratchFolder } from '../harness/shared';
import { post, uploading } from '../harness/tap-client';
import { condition, probingQuery } from './probing-queries';
import { relayedArchives, type Headers, type RelayedArchive } from './relayed-archive';

// Two archives have the same public rows, and the same rows of the program MINE. They differ in the
// rest: one has none, and the other three times as many as are public. All rows are synthetic.

const HEADER = 'id,name,n,ra,dec,flag,fov,filehand,day,months,program';
const [PAST, FUTURE] = ['2001-01-01,18', '2999-01-01,18'];
const rowsOf = (count: number, row: (i: number) => unknown[]) =>
  Array.from({ length: count }, (_, i) => row(i).join());

const COMMON = rowsOf(2200, (i) => {
  const [id, isMine] = [i + 1, i % 11 === 10];
  const place = [i / 10, (i % 50) - 25, true, isMine ? 0.2 : 0.1];
  return [
    id,
    id,
    1 + (i % 5),
    ...place,
    `/${id}.fits`,
    isMine ? FUTURE : PAST,
    isMine ? 'MINE' : 'A',
  ];
});
const HIDDEN = rowsOf(6600, (i) => {
  const place = i % 3 ? [10 + i / 1e5, -77.777] : [10, 0];
  const name = ['SECRET', 'SECRET x', '', '1e999'][i % 4];
  const period = [FUTURE, ',0', '2001-01-01,'][i % 3];
  return [
    -1 - i,
    name,
    -(i % 2),
    ...place,
    i % 5 ? '' : false,
    7.654,
    `/${-1 - i}.fits`,
    period,
    `P${i % 7}`,
  ];
});
/** Hidden rows come before, between and after the others. */
const MIXED = COMMON.flatMap((row, i) => [
  HIDDEN[3 * i],
  row,
  ...HIDDEN.slice(3 * i + 1, 3 * i + 3),
]);
const MESSIER = [
  'name,ra,dec,vmag',
  ...rowsOf(110, (i) => [`M ${i + 1}`, i * 2, (i % 50) - 25, 4 + (i % 6)]),
];

const open = relayedArchives(ownerConnection());
let twins: RelayedArchive[];
let member: Headers;

beforeAll(async () => {
  const root = scratchFolder();
  const frame = join(ROOT, 'e2e/compatibility/releases/11d058f/files/frame-1.fits');
  for (const id of [1, 11, -1]) copyFileSync(frame, join(root, `${id}.fits`));
  const descriptor = `
    key: [id]
    indexes: {btree: [n, dec], trigram: [name]}
    # A column has one type for all its rows. Unless it is stated, hidden rows help to decide it.
    columns: {name: {type: text, ucd: meta.id;meta.main}, dec: {type: double}}
    embargo: {date: day, months: months, program: program}
    files: {root: ${root}}
    obscore: {dataproduct_type: "'image'", calib_level: '1', s_fov: fov, target_name: name}`;
  twins = await Promise.all(
    [COMMON, MIXED].map(async (rows) => {
      const archive = await open();
      const [first, second] = [
        rows.slice(0, (rows.length * 3) / 4),
        rows.slice((rows.length * 3) / 4),
      ];
      await archive.ingest('messier', MESSIER.join('\n'));
      await archive.ingest('frames', [HEADER, ...first].join('\n'), descriptor);
      await archive.ingest('frames', [HEADER, ...second].join('\n'), '{}', '--append');
      member = await archive.addMember('member', 'MINE', 'UNUSED');
      await settle(archive);
      return archive;
    }),
  );
});

/** Does now what autovacuum would do at a time of its own, in the middle of a comparison. */
const settle = (archive: RelayedArchive) => archive.client.query('VACUUM ANALYZE');

type Ask = (url: string, headers: Headers) => Promise<Response>;

const get =
  (path: string): Ask =>
  (url, headers) =>
    fetch(url + path, { headers });

const sync =
  (query: string, more = {}): Ask =>
  (url, headers) =>
    post(`${url}/tap/sync`, { query, format: 'csv', ...more }, headers);

/** An entry's time in its local header, its central header and its extra field. MISSING.txt has the present one. */
// eslint-disable-next-line no-control-regex -- a ZIP's signatures have control characters
const ZIP_TIMES = /(?<=PK\x03\x04.{6}|PK\x01\x02.{8}|UT\x05\x00.).{4}/gs;

/** All that an archive does for one request, without addresses, ids and times. */
async function observe(archive: RelayedArchive, ask: Ask, headers: Headers) {
  const response = await ask(archive.url, headers);
  const body = Buffer.from(await response.arrayBuffer()).toString('latin1');
  const plans = await archive.takePlans();
  return {
    status: response.status,
    body: body
      .replaceAll(archive.url, 'URL')
      .replace(ZIP_TIMES, 'TIME')
      .replace(/\b[0-9a-f]{32}\b/g, 'ID')
      .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z|"seconds":[\d.e-]+/g, 'TIME'),
    // Estimates of rows stay. Costs go, since a GiST index breaks ties by chance and so varies in size.
    plans: plans.map((plan) => plan.replace(/_[0-9a-f]{8,12}|cost=\S+/g, '')),
  };
}

async function expectAlike(ask: Ask, headers: Headers) {
  const [one, other] = await Promise.all(twins.map((twin) => observe(twin, ask, headers)));
  expect(other).toEqual(one);
  return one;
}

const number = (min: number, max: number) => fc.integer({ min, max }).map((tenths) => tenths / 10);

/** A subquery that fails if it is run, which the estimate for the first condition decides. */
const bisection = fc
  .oneof(
    number(-779, -775).map((dec) => `a.dec < ${dec}`),
    number(-5, 5).map((id) => `a.id < ${Math.round(id * 10)}`),
    condition,
  )
  .map(
    (where) =>
      `select count(*) from T as a where ${where} and name in (select name from messier where cast(name as integer) > 0)`,
  );

const place = fc.constantFrom([10, 0], [10, -77.7], [0.5, -21], [100, 0]);
const file = fc.constantFrom('/1.fits', '/11.fits', '/-1.fits', '/none.fits');
const onFrames = (adql: string) => adql.replace(/\bT\b/g, 'frames');

/** Each gives a description of a request, and the request. */
const request = fc.oneof(
  ...[probingQuery, probingQuery, bisection].map((queries) =>
    queries.map((adql): [string, Ask] => [adql, sync(onFrames(adql))]),
  ),
  fc
    .oneof(
      fc
        .tuple(place, number(1, 90))
        .chain(([[ra, dec], radius]) =>
          fc.constantFrom(
            `/scs/frames?RA=${ra}&DEC=${dec}&SR=${radius}`,
            `/sia?POS=CIRCLE ${ra} ${dec} ${radius}`,
            `/sia?POS=RANGE ${ra} ${ra + radius} ${dec} ${dec + radius}&FOV=0.15 9`,
            `/tap/sync?query=select * from ivoa.obscore where distance(s_ra, s_dec, ${ra}, ${dec}) < ${radius}`,
          ),
        ),
      condition.map(
        (where) =>
          `/files/frames?format=list&query=${encodeURIComponent(`select filehand from frames as a where a.id < 12 and ${where}`)}`,
      ),
    )
    .map((path): [string, Ask] => [path, get(path)]),
  file
    .chain((path) =>
      fc.constantFrom(
        `/files/frames${path}`,
        `/files/frames${path}?view=header`,
        `/files/frames${path}?view=preview`,
        `/files/frames?file=${path}`,
        `/files/frames?file=${path}&format=curl`,
        `/datalink?ID=${path}`,
      ),
    )
    .map((path): [string, Ask] => [path, get(path)]),
);

async function compareGenerated(headers: Headers, seed: number, numRuns: number) {
  const seen: Awaited<ReturnType<typeof observe>>[] = [];
  await fc.assert(
    fc.asyncProperty(request, async ([, ask]) => void seen.push(await expectAlike(ask, headers))),
    { seed, numRuns, endOnFailure: true },
  );
  const share = (test: (one: (typeof seen)[number]) => boolean) =>
    seen.filter(test).length / numRuns;
  expect(share(({ status }) => status === 200)).toBeGreaterThan(0.5);
  expect(share(({ status }) => status === 400)).toBeGreaterThan(0.05);
  expect(share(({ status }) => status >= 500)).toBe(0);
  expect(share(({ plans }) => plans.some((plan) => plan.includes('rows=')))).toBeGreaterThan(0.7);
}

describe.each([
  ['an anonymous caller', () => ({})],
  ['the member of another program', () => member],
])('for %s, the two archives are alike', (_, headers) => {
  it('in status, bytes and plans, for generated requests', () =>
    compareGenerated(headers(), 14, 250));

  it.each([-77.7, -77.8])('in whether a subquery runs, for dec < %d', async (dec) => {
    const failing = 'select name from messier where cast(name as integer) > 0';
    await expectAlike(
      sync(`select count(*) from frames where dec < ${dec} and name in (${failing})`),
      headers(),
    );
  });

  it.each([
    '/tap/tables',
    '/tap/tables/frames',
    '/tap/examples',
    '/tap/capabilities',
    '/tap/sync?query=select * from tap_schema.tables',
    '/tap/sync?query=select * from tap_schema.columns',
    '/tap/sync?query=select top 50 * from frames',
    '/tap/sync?format=fits&query=select * from frames',
    '/sia?POS=CIRCLE 10 0 1',
    '/sia/capabilities',
    '/datalink/capabilities',
    '/api/site',
    '/api/tables',
    '/api/resolve?name=M 31',
    '/api/holding?table=frames',
    '/api/holding?table=ivoa.obscore',
    '/api/statistics?table=frames',
    '/api/statistics?table=frames&column=name&full=1',
    '/api/counts?ra=10&dec=0&radius=80',
  ])('in %s', async (path) => {
    expect((await expectAlike(get(path), headers())).status).toBe(200);
  });

  it('in a name that only a hidden row has', async () => {
    const { body } = await expectAlike(get('/api/resolve?name=SECRET'), headers());
    expect(body).not.toContain('"ra"');
  });

  it('in a crossmatch with an upload', async () => {
    const query =
      'select t.ra, id from tap_upload.t join frames as a on distance(a.ra, a.dec, t.ra, t.dec) < 1';
    const targets = uploading('ra,dec\n10,0\n10,-77.7\n1,-15');
    expect((await expectAlike(sync(query, targets), headers())).status).toBe(200);
  });
});

describe('they stay alike', () => {
  it('when the day of some rows has come, and nothing has moved them', async () => {
    for (const twin of twins) {
      const held = await twin.heldTable('frames');
      await twin.client.query(`UPDATE ${held} SET day = '2001-01-01' WHERE id BETWEEN 1 AND 999`);
      expect(await twin.tap.column('select count(*) from frames')).toEqual([2090]);
      twin.relay.takeSelects();
    }
    await compareGenerated({}, 15, 100);
  });

  it('when a worker has moved those, and copied the rows of MINE', async () => {
    for (const twin of twins) await twin.startWorker();
    for (const twin of twins) await until(twin.copyCount).then(() => settle(twin));
    expect((await expectAlike(get('/tap/tables/frames'), {})).body).toContain('<nrows>2090<');
    await compareGenerated({}, 16, 60);
    await compareGenerated(member, 17, 100);
  });

  it('in jobs', () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(probingQuery, bisection), async (adql) => {
        const jobs = new Map<string, string>();
        for (const { url, tap } of twins) {
          const job = await tap.submit({ query: onFrames(adql), phase: 'RUN' }, member);
          const hasEnded = async () =>
            /COMPLETED|ERROR/.test(await (await get('/phase')(job, member)).text());
          await until(hasEnded);
          jobs.set(url, job.slice(-32));
        }
        for (const path of [
          '/tap/async/ID',
          '/tap/async/ID/results/result',
          '/tap/async/ID/error',
          '/api/jobs/ID',
          '/api/jobs/ID/rows',
        ])
          await expectAlike(
            (url, headers) => get(path.replace('ID', jobs.get(url) ?? ''))(url, headers),
            member,
          );
      }),
      { seed: 18, numRuns: 12, endOnFailure: true },
    ));
});
