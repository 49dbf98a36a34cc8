import { extraProcesses, ownerConnection, publish } from '../harness/database';
import { tap } from '../harness/shared';

const owner = ownerConnection();
const processes = extraProcesses();
const T = 'dialect.frames';

beforeAll(() =>
  publish(
    T,
    [
      'id int',
      'utdatetime timestamp',
      'date_obs date',
      'day_text text',
      'year int',
      'text_id text',
      'x double',
      ...['pi', 'window', 'size', 'date', 'value', 'distance', 'dec', 'object', 'filter'].map(
        (name) => `${name} int`,
      ),
    ],
    [
      [
        1,
        '2019-12-31T23:59:59.5',
        '2019-12-31',
        '2019-12-31',
        2019,
        '12345',
        1,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        9,
      ],
      [
        2,
        '2020-01-01T00:00:00',
        '2020-01-01',
        '2020-01-01',
        2020,
        'n/a',
        null,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
      ],
      [
        3,
        '2020-01-01T04:30:00',
        '2020-01-01',
        null,
        2011,
        '9007199254740993',
        4,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
      ],
    ],
  ),
);

it.each([
  // Commas, signs and units in geometry
  ["circle('icrs', 238.0 27.6, 0.5)", '238.0 27.6 0.5'],
  ["polygon('icrs', 1 1 2 1 2 2)", '1.0 1.0 2.0 1.0 2.0 2.0'],
  ["circle('icrs' 10, 20, 1)", '10.0 20.0 1.0'],
  ["circle('icrs', 50.2 -7.9, 1)", '50.2 -7.9 1.0'],
  ["polygon('icrs', 1 -1 2 -1 2 -2)", '1.0 -1.0 2.0 -1.0 2.0 -2.0'],
  ["circle('icrs', 50.2 -7.9, 3, 1)", `${50.2 - 7.9} 3.0 1.0`],
  ["circle('icrs', 10, 20, 0.5 degree)", '10.0 20.0 0.5'],
  ["circle('icrs', 10, 20, 2 DEG)", '10.0 20.0 2.0'],
  ["circle('icrs', 10, 20, 30 arcmin)", '10.0 20.0 0.5'],
  ["circle('icrs', 10, 20, 36 arcsec)", '10.0 20.0 0.01'],
  // Frames that mean ICRS
  ...["'J2000',", "'fk5',", "'',", 'NULL,', '', "'iCrS',", "'ICRS GEOCENTER',"].map((frame) => [
    `distance(point(${frame} 10, 20), point('ICRS', 10, 20))`,
    0,
  ]),
  // Dates
  ["to_date('2014-09-06 03:00:0', 'yyyy-mm-dd HH24:MI:SS')", '2014-09-06T03:00:00'],
  ["to_date('2014-9-6 3:4', 'yyyy-mm-dd HH24:MI:SS')", '2014-09-06T03:04:00'],
  ["to_date('2014-09-06', 'yyyy-mm-dd HH24:MI:SS')", '2014-09-06T00:00:00'],
  ["to_date('20140906', 'YYYYMMDD')", '2014-09-06T00:00:00'],
  ["to_date('06-Sep-14 01:30 pm', 'DD-MON-RR HH:MI AM')", '2014-09-06T13:30:00'],
  [
    `to_timestamp('2014-09-06T03:00:01.25', 'YYYY-MM-DD"T"HH24:MI:SS.FF')`,
    '2014-09-06T03:00:01.25',
  ],
  [
    "to_char(to_date('2014-09-06T15:04:05'), 'dd Mon yyyy, HH24:MI:SS.FF3')",
    '06 Sep 2014, 15:04:05.000',
  ],
  ["add_months(to_date('2020-01-31'), 1)", '2020-02-29T00:00:00'],
  ["add_months(to_date('2021-02-28 10:00'), 1)", '2021-03-31T10:00:00'],
  ["add_months(to_date('2021-03-15'), -18)", '2019-09-15T00:00:00'],
  ["to_date('2014-09-06') + 1.5", '2014-09-07T12:00:00'],
  ["to_date('2014-09-06') - 0.25", '2014-09-05T18:00:00'],
  ["to_date('2014-09-06 06:00') - to_date('2014-09-01')", 5.25],
  ["trunc(to_date('2014-09-06 06:00'), 'MM')", '2014-09-01T00:00:00'],
  // Functions, as Oracle defines them
  ["substr('ABCDEFG', 3, 4)", 'CDEF'],
  ["substr('ABCDEFG', -5, 4)", 'CDEF'],
  ["substr('ABCDEFG', 0, 2)", 'AB'],
  ["substr('ABCDEFG', 6)", 'FG'],
  ["substr('ABC', -5)", null],
  ["substr('ABC', 1, 0)", null],
  ["concat('a', null)", 'a'],
  ["concat('N', 2)", 'N2'],
  ["trim('  a b ')", 'a b'],
  ["trim(leading '0' from '00a0')", 'a0'],
  ["replace('banana', 'an', 'o')", 'booa'],
  ["replace('banana', 'a')", 'bnn'],
  ["length('héllo')", 5],
  ["instr('banana', 'na')", 3],
  ["instr('banana', 'a', 3, 2)", 6],
  ["instr('banana', 'a', -2)", 4],
  ["instr('banana', 'x')", 0],
  ['nvl(null, 2)', 2],
  ['nullif(2, 2.0)', null],
  ['nullif(2, 3)', 2],
  ['greatest(1, 2.5, 2)', 2.5],
  ["least('b', 'a')", 'a'],
  ['greatest(1, null)', null],
  ["case 2 when 1 then 'one' when 2 then 'two' end", 'two'],
  ["case when 1 > 2 then 'yes' else 'no' end", 'no'],
] as [string, unknown][])('%s is %j', async (expression, expected) => {
  expect(await tap.value(expression)).toEqual(expected);
});

it.each(['sysdate', 'current_date'])('%s is now, in UTC', async (name) => {
  expect(Math.abs(Date.parse(`${await tap.value(name)}Z`) - Date.now())).toBeLessThan(60_000);
});

it.each([
  ["where utdatetime > '2020-01-01'", [3]],
  ["where utdatetime >= '2020-01-01T04:30:00Z'", [3]],
  ["where utdatetime < '2020-01-01 00:00:00'", [1]],
  ["where utdatetime = '2020-01-01T06:30:00+02:00'", [3]],
  ["where date_obs = to_date('2019-12-31', 'YYYY-MM-DD')", [1]],
  ["where to_date(date_obs, 'YYYY-MM-DD') < '2020-01-01'", [1]],
  ["where date_obs like '2019-12%'", [1]],
  ["where day_text = to_date('2020-01-01', 'YYYY-MM-DD')", [2]],
  ["where year like '%201%' order by id", [1, 3]],
  ['where text_id = 12345', [1]],
  ['where text_id = 9007199254740993', [3]],
  ['where text_id = 9007199254740992', []],
  ["where year = '2020'", [2]],
  ['order by id desc limit 2', [3, 2]],
  ['order by id desc limit 1 offset 1', [2]],
  ['order by id desc fetch first 2 rows only', [3, 2]],
  ['order by id desc top 2', [3, 2]],
  ['where rownum <= 2 order by id desc', [3, 2]],
  ['where id < 3 and rownum < 2 order by id desc', [2]],
  ['order by x nulls first', [2, 1, 3]],
  ['order by x desc nulls last', [3, 1, 2]],
  ['orderby year', [3, 1, 2]],
  ['groupby id orderby 1 desc', [3, 2, 1]],
  ['group by 1 order by abs(id - 2.2)', [2, 3, 1]],
  ['where id = 1;', [1]],
  ["where text_id like '%/%'order by id", [2]],
  ['/* a\ncomment */ where id = 1 -- and another', [1]],
])('select id … %s', async (rest, expected) => {
  expect(await tap.column(`select id from ${T} ${rest}`)).toEqual(expected);
});

it.each([
  [`select top 1 id from ${T} order by id desc`, { names: ['id'], rows: [[3]] }],
  [`select count(*) count from ${T}`, { names: ['count'], rows: [[3]] }],
  [
    `select COUNT( * ), max(ID) from (select ID from ${T})`,
    { names: ['count(*)', 'max(id)'], rows: [[3, 3]] },
  ],
  [`select median(x) m, stddev(id) s from ${T}`, { names: ['m', 's'], rows: [[2.5, 1]] }],
  [`select stddev(id) s from ${T} where id = 1`, { names: ['s'], rows: [[0]] }],
  [`select Year as y from ${T} group by y order by -y limit 1`, { names: ['y'], rows: [[2020]] }],
  [
    `select pi, window, size, date, value, distance, DEC, object, filter from ${T} where distance > pi() order by date`,
    {
      names: ['pi', 'window', 'size', 'date', 'value', 'distance', 'dec', 'object', 'filter'],
      rows: [[1, 2, 3, 4, 5, 6, 7, 8, 9]],
    },
  ],
])('%s', async (query, expected) => {
  expect(await tap.table(query)).toEqual(expected);
});

it.each([
  [`select * from ${T}; select * from ${T}`, 'Send one statement at a time.'],
  [`select * from ${T} where text_id = ‘n/a’`, 'ypographic'],
  [`select * from ${T} where text_id = "n/a"`, 'text goes in single quotes'],
  [`select circle('supergalactic', 0, 0, 1) from ${T}`, 'Unknown frame "supergalactic"'],
])('refuses %s', async (query, message) => {
  expect(await tap.refusal(query)).toContain(message);
});

it("reads times as UTC whatever the server's and the service's zones", async () => {
  await owner.query("ALTER ROLE almagest_reader SET timezone = 'HST10'");
  try {
    const hawaiian = await processes.api({ TZ: 'Pacific/Honolulu' });
    const query = `select utdatetime, to_date('2020-03-08 02:30', 'yyyy-mm-dd hh24:mi'), sysdate from ${T} where utdatetime > '2020-01-01'`;
    const [[stored, read, now]] = await hawaiian.rows(query);
    expect([stored, read]).toEqual(['2020-01-01T04:30:00', '2020-03-08T02:30:00']);
    expect(Math.abs(Date.parse(`${now}Z`) - Date.now())).toBeLessThan(60_000);
  } finally {
    await owner.query('ALTER ROLE almagest_reader RESET timezone');
  }
});
