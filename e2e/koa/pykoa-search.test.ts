import { readFileSync } from 'node:fs';
import { ownerConnection, publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { dataFile } from '../harness/outside-data';
import { until } from '../harness/processes';
import { almagest, shared, tap } from '../harness/shared';
import { inBox, inPolygon, separation, type Position } from '../harness/sphere';
import { PyKoa, type Row } from './pykoa-client';

const koa = new PyKoa(`${shared.url}/`);
const owner = ownerConnection();

const idsOf = (rows: Row[]) => rows.map(({ koaid }) => koaid);
const found = async (instrument: string, criteria: Row) =>
  idsOf(await koa.rows({ instrument, ...criteria }));

describe('the sample', () => {
  const selected = async (where: string) =>
    idsOf(
      (await owner.query(`SELECT koaid FROM archive.koa_nirc2 WHERE ${where} ORDER BY utdatetime`))
        .rows,
    );

  it.each([
    [{ date: '2014-09-06' }, "koaid LIKE 'N2.20140906.%'"],
    [
      { datetime: '2014-09-06 06:00:00/2014-09-06 07:29:59' },
      "koaid BETWEEN 'N2.20140906.21600' AND 'N2.20140906.27000'",
    ],
  ])('gives for %j the rows of plain SQL, in the order of time', async (criteria, where) => {
    const expected = await selected(where);
    expect(expected.length).toBeGreaterThan(10);
    expect(await found('nirc2', criteria)).toEqual(expected);
  });

  it('stops at maxrec, and takes the instrument in any letter case', async () => {
    const rows = await koa.rows({ instrument: 'NIRC2', date: '2014-09-06/' }, 3);
    expect(idsOf(rows)).toEqual((await selected("date_obs = '2014-09-06'")).slice(0, 3));
  });

  it.each([
    [{ date: '2014-09-06' }, 'The parameter instrument is missing.'],
    [{ instrument: 'kcwi' }, /no table "koa_kcwi". It has tables for .*NIRC2/],
    [{ instrument: 'nirc2', date: '2014-02-30' }, /date must be .* not "2014-02-30"/],
    [{ instrument: 'nirc2', pos: 'circle 10 91 1' }, /declination .* not 91/],
    [{ instrument: 'nirc2', target: ' ' }, 'The search has no value for target.'],
    [{ instrument: 'nirc2', date: '', pos: '' }, 'The search has no value for date or pos.'],
    [{ instrument: 'nirc2', dates: '2014-09-06' }, /Unknown criterion "dates"/],
    [{ instrument: 'nirc2', pos: 'polygon 0 0 1 1 1 0 0 1' }, /cross/],
  ])('refuses %j with the cause', async (criteria, cause) => {
    await expect(koa.rows(criteria)).rejects.toThrow(cause);
  });

  it('refuses a search for a moving object', async () => {
    expect(await koa.queryMovingObject({ instrument: 'nirc2', target: 'Pluto' })).toEqual({
      status: 'error',
      msg: expect.stringContaining('cannot search for moving objects'),
    });
  });
});

describe('tables that record time in other ways', () => {
  const TIMES = [
    ['a', '2019-01-04', '23:59:59.99'],
    ['b', '2019-01-05', '00:00:00'],
    ['c', '2019-01-05', '09:30:15.50'],
    ['d', '2019-01-05', '23:59:59.5'],
    ['e', '2019-01-06', '00:00:00.00'],
  ];
  type Cells = (day: string, clock: string) => string[];
  const FORMS: [instrument: string, columns: string[], cells: Cells, unknown: (string | null)[]][] =
    [
      ['texts', ['date_obs text', 'ut text'], (d, c) => [d, c.replace(/^0/, '')], ['None', 'None']],
      ['days', ['date_obs date', 'utc text'], (d, c) => [d, c], [null, null]],
      ['midnights', ['date_obs timestamp', 'ut text'], (d, c) => [`${d}T00:00`, c], [null, null]],
      ['stamps', ['date_obs timestamp'], (d, c) => [`${d}T${c}`], [null]],
      ['written', ['utdatetime text'], (d, c) => [`${d}T${c}`], ['None']],
    ];

  describe.each(FORMS)('%s, with %j', (instrument, columns, cells, unknown) => {
    beforeAll(() =>
      publish(
        `koa_${instrument}`,
        ['koaid text', ...columns],
        [['z', ...unknown], ...TIMES.map(([id, d, c]) => [id, ...cells(d, c)]).reverse()],
        { time: [] },
      ),
    );

    it('are searched by date and by datetime, with both ends included', async () => {
      const searches = [
        ['date', '2019-01-05', 'bcd'],
        ['date', '2019-01-05/', 'bcde'],
        ['date', '/2019-01-05', 'abcd'],
        ['datetime', '2019-01-05 00:00:00/2019-01-05 23:59:59', 'bcd'],
        ['datetime', '2019-01-05 09:30:15', 'c'],
        ['datetime', '2019-01-05 09:30:15.50/', 'cde'],
        ['datetime', '/2019-01-05 09:30:14', 'ab'],
      ];
      const answers = await Promise.all(
        searches.map(async ([name, value]) => {
          const ids = await new PyKoa(koa.server).rows({ instrument, [name]: value });
          return [name, value, idsOf(ids).join('')];
        }),
      );
      expect(answers).toEqual(searches);
    });
  });

  it('say which criteria they cannot serve', async () => {
    await expect(found('days', { pos: 'circle 1 2 3' })).rejects.toThrow('has no positions');
    await expect(found('days', { target: 'M31' })).rejects.toThrow('has no targname or object');
  });
});

it('takes a target as plain text, in any letter case, in targname or object', async () => {
  await publish(
    'koa_named',
    ['koaid text', 'targname text', 'object text'],
    [
      ['a', 'DG_Tau', null],
      ['b', 'DG Tau', 'sky'],
      ['c', 'offset', 'dg_tau B'],
      ['d', "Barnard's 100%!", null],
    ],
  );
  expect(await found('named', { target: 'dg_tau' })).toEqual(['a', 'b', 'c']);
  expect(await found('named', { target: '_' })).toEqual(['a', 'c']);
  expect(await found('named', { target: "d's 100%!" })).toEqual(['d']);
  expect(await found('named', { target: "%' OR 'a' LIKE '%" })).toEqual([]);
});

it('finds a target however its parts are joined', async () => {
  const names = [
    'HR 8799',
    'hr8799 b',
    'HR_8799',
    'HR 18799',
    'HR 87 99',
    'WASP-12',
    'BD+20 307',
    'BD-20 307',
  ];
  await publish(
    'koa_joined',
    ['koaid text', 'targname text'],
    names.map((name, index) => [String(index), name]),
  );
  const named = async (target: string) =>
    (await koa.rows({ instrument: 'joined', target, date: '' })).map(({ targname }) => targname);
  for (const target of ['HR8799', 'hr_8799', 'HR  8799'])
    expect(await named(target)).toEqual(['HR 8799', 'hr8799 b', 'HR_8799']);
  expect(await named('wasp12')).toEqual(['WASP-12']);
  expect(await named('BD +20 307')).toEqual(['BD+20 307']);
  expect(await named('BD-20 307')).toEqual(['BD-20 307']);
});

describeWith('koa-results').each(['deimos', 'osiris', 'hires'])("KOA's own rows of %s", (name) => {
  const instrument = `real_${name}`;
  const path = dataFile(`koa/${name}.tbl`);
  let rows: Row[];

  beforeAll(async () => {
    // IPAC's bars mark where each column lies.
    const lines = readFileSync(path, 'latin1').split('\n');
    const bars = [...(lines.find((line) => line.startsWith('|')) ?? '').matchAll(/\|([^|]+)/g)];
    const cell = (line: string, { index, 0: { length } }: RegExpExecArray) =>
      line.slice(index, index + length).trim();
    rows = lines
      .filter((line) => line.startsWith(' '))
      .map((line) => Object.fromEntries(bars.map((bar) => [bar[1].trim(), cell(line, bar)])));
    expect((await almagest('ingest', path, '--table', `koa_${instrument}`)).status).toBe(0);
    await until(async () => (await tap.sync({ query: `select 1 from koa_${instrument}` })).ok);
  });

  it('are found as a reading of the file finds them', async () => {
    const at = ({ ra, dec }: Row): Position => [Number(ra), Number(dec)];
    const middle = rows.slice(rows.length / 2).find((row) => Math.abs(at(row)[1]) < 80) as Row;
    const [[ra, dec], { date_obs: day, targname }] = [at(middle), middle];
    const corners: Position[] = [
      [ra - 3, dec - 2],
      [ra + 4, dec - 1],
      [ra, dec + 5],
    ];
    const has = (text = '') => text.toLowerCase().includes(targname.toLowerCase());
    const searches: [Row, (row: Row) => boolean][] = [
      [{ date: `${day}/` }, (row) => row.date_obs >= day],
      [
        { datetime: `/${day} ${middle.ut.slice(0, 8)}` },
        (row) => row.date_obs + row.ut <= day + middle.ut,
      ],
      [{ pos: `circle ${ra} ${dec} 2` }, (row) => separation(at(row), [ra, dec]) <= 2],
      [{ pos: `box ${ra} ${dec} 9 3` }, (row) => inBox(at(row), [ra, dec], 9, 3)],
      [
        { pos: `polygon ${corners.flat().join(' ')}` },
        (row) => inPolygon(at(row), corners, [ra, dec]),
      ],
      [
        { target: targname, date: day },
        (row) => row.date_obs === day && (has(row.targname) || has(row.object)),
      ],
    ];
    for (const [criteria, matches] of searches) {
      const expected = idsOf(rows.filter(matches)).sort();
      expect(expected).toContain(middle.koaid);
      expect([criteria, (await found(instrument, criteria)).sort()]).toEqual([criteria, expected]);
    }
  });
});
