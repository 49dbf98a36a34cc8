import fc from 'fast-check';
import { ownerConnection, planOf, translator } from '../harness/database';
import { until } from '../harness/processes';
import { almagest, scratchFile, tap } from '../harness/shared';
import { errorIn } from '../harness/tap-client';
import { newUserWith } from '../harness/users';
import { probingQuery } from './probing-queries';

const owner = ownerConnection();
const COLUMNS = [
  'id int',
  'name text',
  'n int',
  'ra float8',
  'dec float8',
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

async function publishOwn(name: string, rows: unknown[][]) {
  const names = COLUMNS.map((column) => column.split(' ')[0]);
  const objects = rows.map((row) => Object.fromEntries(names.map((key, i) => [key, row[i]])));
  await owner.query(`CREATE TABLE ${name} (${COLUMNS.join()}, PRIMARY KEY (id))`);
  await owner.query(
    `INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`,
    [JSON.stringify(objects)],
  );
  await owner.query(
    `CREATE INDEX ON ${name} (n); CREATE INDEX ON ${name} USING gin (name gin_trgm_ops); ANALYZE ${name}`,
  );
  const yaml = scratchFile('table.yaml', 'embargo: {date: day, months: months, program: program}');
  await almagest('publish', name, '--index', '--descriptor', yaml);
  await until(async () => (await tap.sync({ query: `select top 0 * from ${name}` })).ok);
}

describe("the hidden rows of an operator's own table", () => {
  beforeAll(async () => {
    await owner.query('CREATE SCHEMA probed');
    await publishOwn('probed.with_hidden', [...HIDDEN, ...PUBLIC]);
    await publishOwn('probed.without_hidden', PUBLIC);
  });

  async function answer(adql: string, table: string) {
    const response = await tap.sync({ query: adql.replace(/\bT\b/g, table), format: 'csv' });
    const text = await response.text();
    return response.ok ? text : `refused: ${errorIn(text)}`;
  }

  it('are shown to the staff', async () => {
    const { headers } = await newUserWith({ isStaff: true });
    const query = 'select id from probed.with_hidden where id < 0 order by 1';
    const response = await fetch(`${tap.url}/sync?format=csv&query=${query}`, { headers });
    expect(await response.text()).toBe('id\r\n-4\r\n-3\r\n-2\r\n-1\r\n');
  });

  it('change no answer and no error, for generated queries', async () => {
    const answers: string[] = [];
    await fc.assert(
      fc.asyncProperty(probingQuery, async (adql) => {
        const [withHidden, without] = await Promise.all([
          answer(adql, 'probed.with_hidden'),
          answer(adql, 'probed.without_hidden'),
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
    expect(await answer(adql, 'probed.with_hidden')).toMatch(/^id\s*$/);
  });

  it('are not the centre of an example', async () => {
    const examples = await (await fetch(`${tap.url}/examples`)).text();
    expect(/FROM probed.with_hidden\nWHERE.*CIRCLE\('ICRS', (.*), 0.5\)/.exec(examples)?.[1]).toBe(
      '0.00, -25.00',
    );
  });

  it.each([
    [
      'a cone',
      'select id from probed.with_hidden where contains(point(ra, dec), circle(238, 5, 0.5)) = 1',
    ],
    [
      'a crossmatch',
      'select id from messier as m join probed.with_hidden as k on distance(k.ra, k.dec, m.ra, m.dec) < 0.01',
    ],
  ])('leave %s its index, with the guard as the first filter', async (_, adql) => {
    const plan = await planOf(owner, (await translator({ name: 'member', programs: ['A'] }))(adql));
    expect(plan).toMatch(/Index Scan (on|using) with_hidden_spoint_idx/);
    expect(plan).toMatch(/Filter: \(*adql\.is_visible/);
  });
});
