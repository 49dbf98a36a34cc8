import fc from 'fast-check';
import { ownerConnection, planOf, publish, spatialIndexOf, translator } from '../harness/database';
import { until } from '../harness/processes';
import { almagest, scratchFile, tap } from '../harness/shared';
import { errorIn } from '../harness/tap-client';

const owner = ownerConnection();
const embargo = { date: 'day', months: 'months', program: 'program' };
const COLUMNS = [
  'id int',
  'name text',
  'n int',
  'ra double',
  'dec double',
  'flag boolean',
  'day date',
  'months int',
  'program text',
];

const PUBLIC = Array.from({ length: 3000 }, (_, i) => [
  i + 1,
  `${i + 1}`,
  1 + (i % 5),
  i / 10,
  (i % 50) - 25,
  true,
  '2001-01-01',
  18,
  'A',
]);
/** Each fails what no public row fails: a cast, a division, a root, a pattern or a lazy subquery. */
const HIDDEN = [
  [-1, 'SECRET', 0, 10, 0, null, '2999-01-01', 18, 'A'],
  [-2, 'SECRET x', -4, 10.01, 0.01, false, null, 0, 'A'],
  [-3, null, 0, 0.5, -21, null, '2001-01-01', null, null],
  [-4, '1e999', 2 ** 31 - 1, 10, 0, false, '2001-01-01', 2 ** 31 - 1, 'B'],
];

describe('hidden rows', () => {
  beforeAll(async () => {
    const descriptor = { embargo, key: ['id'], indexes: { btree: ['n'], trigram: ['name'] } };
    await publish('with_hidden', COLUMNS, [...HIDDEN, ...PUBLIC], descriptor);
    await publish('without_hidden', COLUMNS, PUBLIC, descriptor);
  });

  const FAILING = '(select max(1 / (ra - ra)) from messier)';
  const value = fc.constantFrom(
    'a.n',
    'a.id',
    'cast(a.name as integer)',
    '100 / a.n',
    'sqrt(a.n)',
    'log(a.id)',
    '1 / coalesce(length(a.name), 0)',
    'cast(a.n as smallint)',
    'mod(7, a.n)',
    '1 / (a.n - 3)',
    `case when a.flag then 1 else ${FAILING} end`,
    '(select top 1 1 / a.n from messier)',
  );
  const comparison = fc
    .tuple(value, fc.constantFrom('= 1', '> 0', '< 3', 'is null', 'in (1, 2, 25)'))
    .map((parts) => parts.join(' '));
  const { condition } = fc.letrec<{ condition: string }>((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      comparison,
      fc.constantFrom(
        'a.id = -1',
        'a.id < 4',
        'a.n = 0',
        "a.name like '%SECRET%'",
        "a.name like 'SECRET!' escape '!'",
        'distance(a.ra, a.dec, 10, 0) < 0.3',
        `(a.flag or exists (select 1 from messier where 1 / (ra - ra) > 0))`,
        `coalesce(a.name, cast(${FAILING} as varchar)) is null`,
        'coalesce(a.name, (select cast(max(1 / (ra - ra)) as varchar) from messier)) is null',
      ),
      fc
        .tuple(tie('condition'), fc.constantFrom('and', 'and', 'or'), tie('condition'))
        .map((parts) => `(${parts.join(' ')})`),
      tie('condition').map((inner) => `not ${inner}`),
    ),
  }));
  const query = fc
    .tuple(value, condition)
    .chain(([x, where]) =>
      fc.constantFrom(
        `select a.id, ${x} from T as a where ${where} order by 1`,
        `select count(*), min(a.name), max(a.id) from T as a where ${where}`,
        `select count(*) from (select ${x} as v from T as a) as s where v = 1`,
        `with w as (select * from T) select count(*) from w as a where ${where}`,
        `select count(*), count(a.id) from messier as m left join T as a on a.n = floor(m.vmag) - 4 and ${where}`,
        `select count(*) from T as a join T as b on b.id = ${x} where b.id = 1`,
        `select count(*) from T as b join T as a on distance(a.ra, a.dec, b.ra, b.dec) < 0.5 where b.id < 120 and ${where}`,
        `select count(*) from messier where 1 in (select ${x} from T as a)`,
        `select count(*) from messier where not exists (select 1 from T as a where ${where} and a.id < 0)`,
        `select a.n from T as a group by a.n having 1 / a.n >= 0 union select a.n from T as a where ${where} order by 1`,
      ),
    );

  async function answer(adql: string, table: string) {
    const response = await tap.sync({ query: adql.replace(/\bT\b/g, table), format: 'csv' });
    const text = await response.text();
    return response.ok ? text : `refused: ${errorIn(text)}`;
  }

  it('change no answer and no error, for generated queries', async () => {
    const answers: string[] = [];
    await fc.assert(
      fc.asyncProperty(query, async (adql) => {
        const [withHidden, without] = await Promise.all([
          answer(adql, 'with_hidden'),
          answer(adql, 'without_hidden'),
        ]);
        expect(withHidden).toBe(without);
        answers.push(without);
      }),
      { seed: 6, numRuns: 400 },
    );
    const refusals = answers.filter((text) => text.startsWith('refused'));
    expect(refusals.filter((text) => !/Division by zero|escape character/.test(text))).toEqual([]);
    expect(refusals.length).toBeGreaterThan(20);
    expect(refusals.length).toBeLessThan(200);
  });

  it.each([
    'select id from T where id = -1 and cast(name as integer) = 1',
    'select id from T where id = -3 and coalesce(name, (select cast(max(1 / (ra - ra)) as varchar) from messier)) is null',
    'select id from T where id = -2 and (flag or exists (select 1 from messier where 1 / (ra - ra) > 0))',
  ])('cannot be probed by %s', async (adql) => {
    expect(await answer(adql, 'with_hidden')).toMatch(/^id\s*$/);
  });

  it('are not the centre of an example', async () => {
    const examples = await (await fetch(`${tap.url}/examples`)).text();
    expect(/FROM with_hidden\nWHERE.*CIRCLE\('ICRS', (.*), 0.5\)/.exec(examples)?.[1]).toBe(
      '0.00, -25.00',
    );
  });
});

describe.each([
  ['anonymous', undefined],
  ['signed in', { name: 'member', programs: ['P001N2'] }],
])('the spatial index of an embargoed table, %s', (_, user) => {
  it.each([
    [
      'a cone',
      'select koaid from koa_nirc2 where contains(point(ra, dec), circle(238, 27.6, 0.5)) = 1',
    ],
    [
      'a crossmatch',
      'select koaid from messier as m join koa_nirc2 as k on distance(k.ra, k.dec, m.ra, m.dec) < 0.01',
    ],
    [
      'a cone in ObsCore',
      'select obs_id from ivoa.obscore where distance(s_ra, s_dec, 238, 27.6) < 0.01',
    ],
  ])('serves %s, with the guard as the first filter', async (_, adql) => {
    const plan = await planOf(owner, (await translator(user))(adql));
    expect(plan).toMatch(spatialIndexOf('koa_nirc2'));
    expect(plan).toMatch(/Filter: \(*adql\.is_visible/);
  });
});

describe('an embargo', () => {
  const EMBARGO = 'embargo: {date: day, months: months}';
  const csv = (...rows: string[]) => scratchFile('rows.csv', `id,day,months\n${rows.join('\n')}\n`);
  const descriptor = (yaml: string) => ['--descriptor', scratchFile('table.yaml', yaml)];
  const shows = (table: string, ids: unknown[]) =>
    until(
      async () =>
        String(await tap.column(`select id from ${table} order by id`).catch(String)) ===
        String(ids),
      10,
    );

  it('ends on its day, in UTC, and never for a missing date or period', async () => {
    // Four years ago today is a day that exists, also for February 29.
    const day = (offset: number) => {
      const now = new Date(Date.now() + offset * 86_400_000);
      return `${now.getUTCFullYear() - 4}${now.toISOString().slice(4, 10)}T23:59:00`;
    };
    await publish(
      'turning',
      ['id text', 'day timestamp', 'months double'],
      [
        ['yesterday', day(-1), 48],
        ['today', day(0), 48],
        ['later', day(2), 48],
        ['part', day(0), 48.5],
        ['no day', null, 0],
        ['no period', day(0), null],
        ['negative', day(0), -999],
      ],
      { embargo: { date: 'day', months: 'months' } },
    );
    expect(await tap.column('select id from turning order by id')).toEqual(['today', 'yesterday']);
  });

  it('can be set on a loaded table, outlasts --append and --replace, and ends only when told', async () => {
    const rows = csv('1,2001-01-01,18', '2,2001-01-01,9000');
    await almagest('ingest', rows, '--table', 'kept');
    await shows('kept', [1, 2]);
    expect((await almagest('publish', 'kept', ...descriptor(EMBARGO))).stdout).toContain(
      'Embargo   day + months months',
    );
    await shows('kept', [1]);
    await almagest(
      'ingest',
      csv('3,2001-01-01,1', '4,2001-01-01,9000'),
      '--table',
      'kept',
      '--append',
    );
    await shows('kept', [1, 3]);
    await almagest('ingest', rows, '--table', 'kept', '--replace');
    await shows('kept', [1]);
    expect(
      await almagest('ingest', scratchFile('other.csv', 'id\n5\n'), '--table', 'kept', '--replace'),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('For its embargo, kept needs the column "day"'),
    });
    await almagest('publish', 'kept', ...descriptor('embargo: none'));
    await shows('kept', [1, 2]);
  });

  it("guards an operator's own table, and is refused for a view", async () => {
    await owner.query(`
      CREATE SCHEMA guarded;
      CREATE TABLE guarded.log AS SELECT id, timestamptz '2001-01-01' AS day, 9000::numeric * (id - 1) AS months, 'A'::varchar(4) AS program
        FROM generate_series(1, 2) AS id;
      CREATE VIEW guarded.shown AS TABLE guarded.log`);
    const yaml = descriptor('embargo: {date: day, months: months, program: program}');
    await almagest('publish', 'guarded.log', ...yaml);
    await shows('guarded.log', [1]);
    expect(await tap.column('select id from guarded.log where 1 / (id - 2) < 0')).toEqual([1]);
    expect(await almagest('publish', 'guarded.shown', ...yaml)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('An embargo needs a table'),
    });
  });
});
