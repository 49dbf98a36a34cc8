import { publish } from '../harness/database';
import { tap } from '../harness/shared';

beforeAll(async () => {
  await publish(
    'lang.stars',
    ['id int', 'name text', 'mag double mag', 'host int'],
    [
      [1, 'Alpha', 1.5, 10],
      [2, 'beta', 2.5, 10],
      [3, 'Gamma', null, 20],
      [4, null, 4.25, null],
    ],
  );
  await publish(
    'lang.hosts',
    ['host long', 'label text', 'size float pc'],
    [
      [10, 'ten', 0.1],
      [30, 'thirty', 2],
    ],
  );
});

const [S, H] = ['lang.stars', 'lang.hosts'];

it.each([
  [
    `select id, label from ${S} s join ${H} h on s.host = h.host order by id`,
    [
      [1, 'ten'],
      [2, 'ten'],
    ],
  ],
  [`select * from ${S} natural join ${H} where id = 1`, [[10, 1, 'Alpha', 1.5, 'ten', 0.1]]],
  [
    `select id, label from ${S} left outer join ${H} using (host) where id > 1 order by 1`,
    [
      [2, 'ten'],
      [3, null],
      [4, null],
    ],
  ],
  [
    `select host, id from ${S} right join ${H} using (host) order by host, id`,
    [
      [10, 1],
      [10, 2],
      [30, null],
    ],
  ],
  [
    `select distinct host from ${S} full join ${H} using (host) order by host`,
    [[10], [20], [30], [null]],
  ],
  [`select count(*) from ${S}, ${H}`, [[8]]],
  [
    `select count(*) from (${S} a join ${S} b on a.id < b.id) join ${H} on a.host = lang.hosts.host`,
    [[5]],
  ],
  [`select hosts.* from ${H} where size = 0.1`, [[10, 'ten', 0.1]]],
  [`select id from ${S} where host in (select host from ${H}) order by id`, [[1], [2]]],
  [`select id from ${S} where host not in (select host from ${H})`, [[3]]],
  [
    `select label from ${H} h where not exists (select * from ${S} s where s.host = h.host)`,
    [['thirty']],
  ],
  [
    `select label, (select max(mag) from ${S} where host = h.host) from ${H} h order by 1`,
    [
      ['ten', 2.5],
      ['thirty', null],
    ],
  ],
  [`select id from ${S} where mag > (select avg(mag) from ${S})`, [[4]]],
  [
    `select host, count(*), count(mag), sum(id) from ${S} group by host having sum(id) < 4 order by host`,
    [
      [10, 2, 2, 3],
      [20, 1, 0, 3],
    ],
  ],
  [
    `select mod(id, 2) + 1, count(*) from ${S} group by MOD(id,2) + 1 order by 1`,
    [
      [1, 2],
      [2, 2],
    ],
  ],
  [
    `select floor(mag / 2) as bin, count(*) from ${S} where mag < 3 group by bin order by bin`,
    [
      [0, 1],
      [1, 1],
    ],
  ],
  [
    `select count(distinct host), min(name), max(name), avg(id) from ${S}`,
    [[2, 'Alpha', 'beta', 2.5]],
  ],
  [
    `with a as (select * from ${S} where id < 3), b as (select id * 2 as d from a) select sum(d) from b`,
    [[6]],
  ],
  [
    `select host from ${S} where id < 4 union select host from ${H} order by host desc`,
    [[30], [20], [10]],
  ],
  [`select count(*) from (select host from ${S} union all select host from ${H}) as u`, [[6]]],
  [`select host from ${S} intersect select host from ${H}`, [[10]]],
  [`select host from ${S} where id < 4 except all select host from ${H} order by 1`, [[10], [20]]],
  [
    `select host from ${H} union select id from ${S} intersect select 1 from ${H} order by 1`,
    [[1], [10], [30]],
  ],
  [
    `(select top 1 id from ${S} order by id desc) union (select top 1 mag from ${S} order by mag) order by 1`,
    [[1.5], [4]],
  ],
  [
    `select null from ${H} union select null from ${H} union select id from ${S} where id = 1 order by 1`,
    [[1], [null]],
  ],
  [`select top 2 id from ${S} order by id offset 1`, [[2], [3]]],
  [
    `select id from ${S} where name ilike 'B%' or name not like '%a' or name is null order by id`,
    [[2], [4]],
  ],
  [
    `select id from ${S} where id not between 2 and 3 and not (id = 1 or id <> id) and id != 7`,
    [[4]],
  ],
  [`select id from ${S} where id in (1, 2.5, 3000000000, '4', null) order by id`, [[1], [4]]],
  [`select "id" as "A ""b""", "ID" from "lang"."stars" "S t" where "S t"."id" = 1`, [[1, 1]]],
  [
    `select coalesce(name, 'none'), coalesce(mag, id) from ${S} where id > 2 order by id`,
    [
      ['Gamma', 3],
      ['none', 4.25],
    ],
  ],
  [
    `select ivo_string_agg(name, '+') from (select * from ${S} order by id) t`,
    [['Alpha+beta+Gamma']],
  ],
  [`select in_unit(size, 'kpc') from ${H} where host = 30`, [[0.002]]],
])('%s', async (query, expected) => {
  expect(await tap.rows(query)).toEqual(expected);
});

it.each([
  ["lower('ÄB') || upper('é') || 'it''s'", "äbÉit's"],
  ['2 + 3 * 4 - -1', 15],
  ['2000000000 + 2000000000', 4e9],
  ['9007199254740993', '9007199254740993'],
  ['-9223372036854775808', '-9223372036854775808'],
  ['cast(2.5 as integer)', 3],
  ['cast(-2.5 as bigint)', -3],
  ["cast(' 12 ' as smallint)", 12],
  ['cast(0.1 as real)', 0.1],
  ["cast('1e3' as double precision)", 1000],
  ["cast('abc' as char(5)) || '|'", 'abc  |'],
  ['cast(123456 as varchar(3))', 123],
  ["cast('2021-01-14T11:25:00Z' as timestamp)", '2021-01-14T11:25:00'],
  ["cast('370 -20' as point)", '10.0 -20.0'],
  ["cast('1 2 3' as circle)", '1.0 2.0 3.0'],
  ["cast('1 1 2 1 2 2' as polygon)", '1.0 1.0 2.0 1.0 2.0 2.0'],
  ['cast(null as integer)', null],
  ['abs(-9007199254740993)', '9007199254740993'],
  ['ceiling(-1.5)', -1],
  ['floor(-1.5)', -2],
  ['mod(-7, 3)', -1],
  ['power(2, -2)', 0.25],
  ['case when rand() between 0 and 1 and rand(7) < 1 then 1 end', 1],
  ["ivo_to_jd('2000-01-01T12:00:00')", 2451545],
  ["ivo_to_mjd(cast('1858-11-18T06:00:00' as timestamp))", 1.25],
  ['ivo_to_mjd(null)', null],
  ["ivo_nocasematch('NGC 224', 'ngc_2%')", 1],
  ["ivo_nocasematch('NGC 224', 'ngc')", 0],
  ["ivo_hasword('A dark, cold cloud', 'COLD dark')", 1],
  ["ivo_hasword('A dark, cold cloud', 'old')", 0],
  ["ivo_hashlist_has('Radio#X-ray', 'radio')", 1],
  ["ivo_hashlist_has('radio#x-ray', 'radio#x-ray')", 0],
  ['ivo_interval_overlaps(1, 2, 2, 3)', 1],
  ['ivo_interval_overlaps(1, 2, 2.5, 3)', 0],
  ['ivo_interval_overlaps(0, 9, 3, 2)', 0],
  ["ivo_hms_to_degrees('1:30:36')", 22.65],
  ["ivo_hms_to_degrees('01H30M36.0S')", 22.65],
  ["ivo_hms_to_degrees('013036')", 22.65],
  ["ivo_dms_to_degrees('-00 30 36')", -0.51],
  ["ivo_dms_to_degrees('north')", null],
  ["coord1(point(trim('1:30:00'), 0))", 22.5],
  ["coord1(point(trim('120:30:00'), 0))", 120.5],
  ["coord1(point('GALACTIC', trim('1:30:00'), 0))", 1.5],
  ["coord2(point(trim('12.5'), trim('-00 30 00')))", -0.5],
])('%s is %j', async (expression, expected) => {
  expect(await tap.value(expression)).toEqual(expected);
});

it.each([
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'log10', 'sqrt'] as const).map(
    (name): [string, number] => [`${name}(0.3)`, Math[name](0.3)],
  ),
  ['cot(0.3)', 1 / Math.tan(0.3)],
  ['atan2(1, -2)', Math.atan2(1, -2)],
  ['degrees(pi())', 180],
  ['radians(90)', Math.PI / 2],
])('%s is %d', async (expression, expected) => {
  expect(await tap.value(expression)).toBeCloseTo(expected, 14);
});

describe('where PostgreSQL differs', () => {
  it.each([
    ['log(exp(2))', 2],
    ['round(2.5)', 3],
    ['round(-0.5)', -1],
    ['round(0.49999999999999994)', 0],
    ['round(2.675, 2)', 2.68],
    ['round(1250, -2)', 1300],
    ['round(0.12345678901234566, 16)', 0.1234567890123457],
    ['truncate(-1.279, 2)', -1.27],
    ['mod(5.5, 2)', 1.5],
    ["case when 'a\\b' like 'a\\b' and 'a\\x' like 'a\\_' then 1 end", 1],
    ['7 / 2', 3],
    ['7 / 2.0', 3.5],
  ])('%s is %j', async (expression, expected) => {
    expect(await tap.value(expression)).toEqual(expected);
  });

  it('gives VOTable types to what would be numeric, and spells infinity as VOTable does', async () => {
    const query = `select 1.5, avg(host), sum(host), min(x) from ${H}, lang.endless`;
    await publish('lang.endless', ['x double'], [[Infinity]]);
    const votable = await (await tap.sync({ query })).text();
    expect(votable.match(/(?<=datatype=")\w+/g)).toEqual(['double', 'double', 'long', 'double']);
    expect(votable).toContain('<TD>1.5</TD><TD>20.0</TD><TD>40</TD><TD>+Inf</TD>');
  });

  it('keeps aliases apart that differ after 63 bytes', async () => {
    const [a, b] = ['a', 'b'].map((end) => 'n'.repeat(70) + end);
    expect(
      await tap.table(`select ${b}, ${a} from (select top 1 1 ${a}, 2 ${b} from ${S}) t`),
    ).toEqual({ names: [b, a], rows: [[2, 1]] });
  });
});

it.each([
  ['select sqrt(-id) from lang.stars', 'SQRT needs a number that is not negative'],
  ['select log(id - 1) from lang.stars', 'LOG and LOG10 need a number above zero.'],
  ['select asin(id + 1) from lang.stars', 'ASIN or ACOS'],
  ['select cast(name as integer) from lang.stars', 'The text "Alpha" is not a number.'],
  ['select cast(id * 100000 as smallint) from lang.stars', 'Smallint out of range.'],
  ['select (select id from lang.stars) from lang.hosts', 'returned more than one row'],
  [
    'select * from lang.stars s full join lang.hosts h on s.host < h.host',
    'A FULL JOIN needs an equality',
  ],
  ['select (select s.id from lang.hosts) from lang.stars s group by host', 'ungrouped column "id"'],
  ['select exp(1000 * id) from lang.stars', 'overflow'],
  ["select to_date('2014-13-01', 'yyyy-mm-dd') from lang.stars", 'out of range'],
  [
    'select ivo_healpix_center(0, id + 11) from lang.stars',
    'There is no HEALPix cell 12 at order 0.',
  ],
  ['select ivo_healpix_index(id + 40, 1, 1) from lang.stars', 'ealpix level'],
])("explains PostgreSQL's refusal of %s without SQL", async (query, message) => {
  const refusal = await tap.refusal(query);
  expect(refusal).toContain(message);
  expect(refusal).not.toMatch(/::|adql\.|\bt\d+\b|COPY/);
});

it('carries unit, UCD and description through a CTE, a subquery and an alias into the VOTable', async () => {
  const query =
    'with w as (select * from hipparcos) select top 0 m as brightness from (select vmag m from w) t';
  expect(await (await tap.sync({ query })).text()).toContain(
    '<FIELD name="brightness" datatype="double" unit="mag" ucd="phot.mag;em.opt.V">\n<DESCRIPTION>Apparent visual magnitude<',
  );
});

it('takes 20,000 ids in IN, and 200 levels of subqueries or functions', async () => {
  const ids = Array.from({ length: 20_000 }, (_, i) => 2 * i).join(', ');
  expect(await tap.column(`select count(*) from ${S} where id in (${ids})`)).toEqual([2]);
  expect(
    await tap.column(
      `select count(*) from ${'(select * from '.repeat(200)}${S}${') t'.repeat(200)}`,
    ),
  ).toEqual([4]);
  expect(await tap.value(`${'abs('.repeat(200)}1${')'.repeat(200)}`)).toBe(1);
  expect(await tap.value(`0${' + 1'.repeat(900)}`)).toBe(900);
});
