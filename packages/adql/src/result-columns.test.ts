import { translate, type Catalog, type Column } from './index';

const TCB = { timescale: 'TCB', refposition: 'BARYCENTER' };

function table(name: string, type: Column['type'], epoch: string) {
  const columns: Column[] = [
    { name: 'ra', type, unit: 'deg', coordinateSystem: { system: 'ICRS', epoch } },
    { name: 'seen', type: 'double', timeSystem: TCB },
    { name: 'teff', type: 'double', unit: 'K' },
    { name: 'plain', type: 'text' },
    { name: 'greek', type: 'text', unicode: true },
    { name: 'letters', type: 'text[]', unicode: true },
  ];
  return { schema: 'archive', name, columns };
}

const catalog: Catalog = {
  defaultSchema: 'archive',
  tables: [
    table('dr3', 'double', 'J2016.0'),
    table('edr3', 'float', 'J2016.0'),
    table('dr2', 'double', 'J2015.5'),
  ],
};

const firstColumn = (query: string) => translate(query, catalog).columns[0];

it.each([
  ['select ra as alpha from dr3', 'J2016.0'],
  ['with t as (select * from (select ra from dr3) as s) select distinct ra from t', 'J2016.0'],
  ['select ra from dr3 union select ra from edr3 order by 1', 'J2016.0'],
  ['select null from dr2 union all select ra from dr3', 'J2016.0'],
  ['select ra from dr3 full join edr3 using (ra)', 'J2016.0'],
  ['select ra from dr3 union select ra from dr2', undefined],
  ['select ra from dr3 union select 10 from dr2', undefined],
  ['select ra + 1 from dr3', undefined],
  ["select in_unit(ra, 'rad') from dr3", undefined],
  ["select coalesce(ra, 'none') from dr3", undefined],
])('gives %s the epoch %s', (query, epoch) => {
  expect(firstColumn(query)?.coordinateSystem?.epoch).toBe(epoch);
});

it('keeps a clock on which both sides of a union agree', () => {
  expect(firstColumn('select seen from dr3 union select seen from dr2')?.timeSystem).toEqual(TCB);
});

it.each([
  "'α'",
  "plain || 'α'",
  'upper(greek)',
  "replace(plain, 'a', 'α')",
  'concat(plain, greek)',
  "case when ra > 0 then plain else 'α' end",
  'coalesce(plain, greek)',
  'greatest(plain, greek)',
  'nullif(greek, plain)',
  'max(greek)',
  "ivo_string_agg(plain, '·')",
  'cast(greek as char(3))',
  'cast(letters as varchar)',
  'coalesce(letters, letters)',
  `to_char(sysdate, 'YYYY"年"')`,
  '(select max(greek) from dr2)',
  'plain from dr2 union select greek',
])('declares %s as Unicode', (value) => {
  expect(firstColumn(`select ${value} from dr3`)?.unicode).toBe(true);
});

it('declares text that is made from ASCII as ASCII', () => {
  expect(firstColumn("select upper(plain) || ra || 'a' from dr3")?.unicode).toBe(false);
});

it.each([
  ['teff - 5772', 'K'],
  ['teff - 273.15', undefined],
  ['-273 + teff', undefined],
  ['ra - 273.15', 'deg'],
])('gives %s the unit %s', (value, unit) => {
  expect(firstColumn(`select ${value} from dr3`)?.unit).toBe(unit);
});
