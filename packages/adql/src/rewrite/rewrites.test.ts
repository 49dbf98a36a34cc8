import { checkStatement } from '../check/statement';
import { Emitter } from '../emit/emitter';
import { BUILT_IN_REGISTRY } from '../functions/built-in';
import { parse } from '../parse';
import { Reporter } from '../reporter';
import { translate } from '../translate';
import { rewriteStatement } from './rewrites';

const columns = [
  { name: 'id', type: 'long' },
  { name: 'name', type: 'text' },
  { name: 'ra', type: 'double', unit: 'deg' },
  { name: 'dec', type: 'double', unit: 'deg' },
] as const;
const catalog = {
  tables: [
    { schema: 'sky', name: 'stars', columns },
    { schema: 'sky', name: 'public', columns, definition: () => 'SELECT * FROM own_view' },
  ],
};

const check = (query: string) =>
  checkStatement(parse(query), catalog, BUILT_IN_REGISTRY, new Reporter(query, false));

/** How often an operator stands in a tree. */
const uses = (operator: string, tree: object) =>
  JSON.stringify(tree).split(`"operator":"${operator}"`).length - 1;

const CONE = 'contains(point(ra, dec), circle(1, 2, 3)) = 1';

describe('a checked tree', () => {
  const queries = [
    `select top 3 greatest(ra, 1), cast(name as char(2)), area(box(ra, dec, 1, 1)) from public where ${CONE}`,
    "select min(name), count(distinct id) from stars where name like 'a!%' escape '!' group by log(ra) having max(ra) > (select avg(ra) from stars)",
    'with w as (select id from stars) select * from w full join stars using (id) where not exists (select * from w) order by rand()',
    'select case when id in (1, 2.5) then sysdate + 1 end from stars union select to_date(name) from stars',
  ];

  it.each(queries)('is plain data, whose copy gives the same SQL: %s', (query) => {
    const copy = structuredClone(rewriteStatement(structuredClone(check(query))));
    const emitter = new Emitter(BUILT_IN_REGISTRY, new Reporter(query, false));
    expect(emitter.statement(copy)).toBe(translate(query, catalog).sql);
  });

  it.each(queries)('gets its searches and costs from the rewrites, as a new tree: %s', (query) => {
    const checked = check(query);
    rewriteStatement(checked, 1);
    expect(checked).toEqual(check(query));
    expect(uses('INDEX_SEARCH', checked) + uses('WITH_COST', checked)).toBe(0);
  });
});

describe('the index is searched', () => {
  it.each([
    [1, `select id from stars where ${CONE}`],
    [2, `select id from stars where ${CONE} or id > 1 and 2 >= distance(ra, dec, 1, 2)`],
    [1, 'select id from stars where 0 < intersects(box(1, 2, 3, 4), point(ra, dec))'],
    [2, 'select a.id from stars a join stars b on distance(a.ra, a.dec, b.ra, b.dec) < 1'],
    [1, `with w as (select id from stars where ${CONE}) select * from w`],
    [1, `select id from stars union select id from (select * from stars where ${CONE}) s`],
    [1, `select id from stars where id in (select id from stars where ${CONE})`],
    [0, `select id from stars where not ${CONE}`],
    [0, 'select id from stars where distance(ra, dec, 1, 2) > 1'],
    [0, 'select id from stars where distance(ra, dec, 1, 2) < rand()'],
    [0, 'select id from stars where distance(ra + 1, dec, 1, 2) < 1'],
  ])('%i times in %s', (count, query) => {
    expect(uses('INDEX_SEARCH', rewriteStatement(check(query)))).toBe(count);
  });
});

describe('a subquery gets a cost', () => {
  const VALUE = '(select max(id) from stars)';
  const EXISTS = 'exists (select * from stars)';

  it.each([
    [1, `select ${VALUE} from public`],
    [1, `select id from public where id = ${VALUE}`],
    [1, `select count(*) from public group by id + ${VALUE}`],
    [1, `select count(*) from public having count(*) > ${VALUE}`],
    [1, `select id from public order by abs(${VALUE})`],
    [1, `select id from public where id = 1 or ${EXISTS}`],
    [1, `select p.id from public p join stars s on ${EXISTS}`],
    [1, `select id from public where exists (select * from public where id = ${VALUE})`],
    [0, `select id from public where id = 1 and ${EXISTS} and not ${EXISTS}`],
    [0, 'select id from public where id in (select id from stars)'],
  ])('%i times in %s', (count, query) => {
    expect(uses('WITH_COST', rewriteStatement(check(query)))).toBe(count);
  });
});
