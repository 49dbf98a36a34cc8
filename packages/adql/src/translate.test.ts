import fc from 'fast-check';
import { AdqlError, parse, translate, type Catalog } from './index';

const catalog: Catalog = {
  defaultSchema: 'archive',
  tables: [
    {
      schema: 'archive',
      name: 'stars',
      columns: [
        { name: 'id', type: 'long', ucd: 'meta.id' },
        { name: 'name', type: 'text', unicode: true },
        {
          name: 'ra',
          type: 'double',
          unit: 'deg',
          ucd: 'pos.eq.ra;meta.main',
          description: 'Right ascension',
        },
        { name: 'dec', type: 'double', unit: 'deg' },
        { name: 'pm', type: 'float', unit: 'mas/yr' },
        { name: 'baseline', type: 'int', unit: 'yr' },
        { name: 'seen', type: 'timestamp' },
      ],
    },
    {
      schema: 'extra',
      name: 'notes',
      columns: [
        { name: 'id', type: 'int' },
        { name: 'Text', type: 'text' },
      ],
    },
    { schema: 'extra', name: 'aliases', columns: [{ name: '2MASS', type: 'text' }] },
  ],
};

function diagnosticsOf(query: string, options = {}) {
  try {
    translate(query, catalog, options);
  } catch (error) {
    if (error instanceof AdqlError) return error.diagnostics;
    throw error;
  }
  return [];
}

const messageOf = (query: string, options = {}) =>
  diagnosticsOf(query, options)
    .map(({ message }) => message)
    .join('\n');

describe('diagnostics', () => {
  it('name all unknown names at once, each with its line, column and span', () => {
    const query = 'select nmae, sqr(ra)\r\nfrom stars\r\nwhere id in (select id from extra.note)';
    expect(
      diagnosticsOf(query).map(({ message, line, column, span }) => [
        message,
        line,
        column,
        query.slice(span.start, span.end),
      ]),
    ).toEqual([
      ['Unknown column "nmae" in stars (line 1, column 8). Did you mean "name"?', 1, 8, 'nmae'],
      ['Unknown function "sqr" (line 1, column 14). Did you mean "SQRT"?', 1, 14, 'sqr'],
      [
        'Unknown table "extra.note" (line 3, column 29). Did you mean "extra.notes"?',
        3,
        29,
        'extra.note',
      ],
    ]);
  });

  it.each([
    ['year(seen)', "CAST(TO_CHAR(seen, 'YYYY') AS INTEGER)"],
    ['extract(month from seen)', "CAST(TO_CHAR(seen, 'MM') AS INTEGER)"],
    ["date_trunc('month', seen)", "TO_CHAR(seen, 'YYYY-MM')"],
    ['date(seen)', 'CAST(seen AS DATE)'],
  ])('say what to write for %s', (foreign, ours) => {
    expect(messageOf(`select ${foreign} from stars`)).toContain(ours.replace('seen', 'time'));
    expect(messageOf(`select ${ours} from stars`)).toBe('');
  });

  it('do not blame the columns of a table that is unknown', () => {
    expect(diagnosticsOf('select a, t.b from (select * from nowhere) t order by c')).toHaveLength(
      1,
    );
  });

  it.each([
    ['select id from stars, notes', 'ambiguous (line 1, column 8). Write stars.id or notes.id.'],
    ['select stars.id from stars s', 'Call it by its alias, "s".'],
    ['select * from stars where name = "Vega"', 'text goes in single quotes'],
    ['select * from stars where name = ‘Vega’', 'quote'],
    ['select "text" from notes', 'Did you mean "Text"?'],
    ['select ra, from stars', 'comma'],
    ['select 2mass from extra.aliases', 'Write "2MASS".'],
    ['select name, count(*) from stars', '"name" has many values in each group (line 1, column 8)'],
    ['select * from stars where max(ra) > 1', 'Put this condition in HAVING'],
    ['select max(count(*)) from stars', 'cannot stand inside another'],
    ['select distinct name from stars order by ra', 'With DISTINCT'],
    ['select id from stars order by 2', 'There is no column 2'],
    ['select id from stars union select id, ra from stars', 'have 1 and 2 columns'],
    ['select * from stars where id in (select * from notes)', 'must return one column'],
    ['select * from stars join notes', 'ON or USING'],
    ['select sqrt(1, 2) from stars', 'Write SQRT(x).'],
    ['select area(ra) from stars', 'AREA cannot take a number here (line 1, column 13)'],
    ['select seen * 2 from stars', 'needs a number, but this is a timestamp'],
    [
      "select * from stars where seen > '2020-02-30'",
      '"2020-02-30" is not a date (line 1, column 34)',
    ],
    ["select * from stars where ra = 'east'", '"east" is not a number'],
    ["select to_date('noon', 'YYYY') from stars", 'does not fit the mask'],
    ["select to_char(seen, 'YYYY-XX') from stars", 'not understood from "XX"'],
    ["select in_unit(ra, 'kg') from stars", 'Cannot convert "deg" to "kg"'],
    ["select in_unit(id, 'deg') from stars", 'whose unit is known'],
    ["select region('Union ICRS (Circle 1 2 3)') from stars", 'is not understood'],
    ['select count(*) from stars where rownum < 5', 'ROWNUM cannot be combined'],
    ['select 1e999 from stars', 'too large'],
    ['delete from stars', 'SELECT'],
  ])('explain %s', (query, message) => {
    expect(messageOf(query)).toContain(message);
  });

  it.each([
    ['top 3 id from stars order by pm desc', 1],
    ['top 3 id from stars order by pm desc nulls last', 0],
    ['top 3 pm / 2.5 as x from stars order by x desc', 1],
    ['top 3 name from stars group by name order by count(pm) desc', 0],
    ['id from stars order by pm desc', 0],
    ['top 3 name, count(*) as n from stars group by name order by n desc', 0],
  ])('warn if empty values may fill the top of select %s', (rest, count) => {
    expect(translate(`select ${rest}`, catalog).warnings).toHaveLength(count);
  });

  it('warn of a division of whole numbers', () => {
    expect(translate('select id / 2, id / 2.0 from stars', catalog).warnings).toMatchObject([
      { column: 8 },
    ]);
  });

  it.each([
    ['name > 30', ['Text is used as a number']],
    ['name in (1, 2, 3)', ['Text is used as a number']],
    ['name * 2 > 1', ['Text is used as a number']],
    ["name > '+30:00:00'", ['letter by letter']],
    ["name between '9:30' and '10:30'", ['letter by letter']],
    ["seen between '2019-01-05' and '2019-01-07'", ['first moment']],
    ["name > '09:30' and name <> '9' and id > '9'", []],
  ])('warn of text that stands for a quantity in %s', (condition, causes) => {
    const { warnings } = translate(`select id from stars where ${condition}`, catalog);
    expect(warnings.map(({ message }) => message)).toEqual(
      causes.map((cause) => expect.stringContaining(cause)),
    );
  });
});

describe('strict', () => {
  it.each([
    "select circle('icrs', 238.0 27.6, 0.5) from stars",
    'select * from stars limit 5',
    'select * from stars;',
    'select substr(name, 2) from stars',
    "select * from stars where id like '1%'",
    'select count(*) count from stars',
    'select * from stars where rownum <= 5',
  ])('refuses what is otherwise accepted: %s', (query) => {
    expect([diagnosticsOf(query).length, diagnosticsOf(query, { strict: true }).length]).toEqual([
      0, 1,
    ]);
  });
});

describe('result columns', () => {
  const RA = { unit: 'deg', ucd: 'pos.eq.ra;meta.main', description: 'Right ascension' };

  it.each([
    ['select RA as alpha from stars', { name: 'alpha', ...RA }],
    ['select x from (select ra x from stars) t', RA],
    ['with w as (select * from stars) select w.ra from w', RA],
    ['select (select ra from stars) from notes', RA],
    ['select ra from stars union select ra from stars', RA],
    ['select coalesce(ra, 0) from stars', RA],
    ['select ra from stars union select dec from stars', { unit: 'deg', ucd: undefined }],
    [
      'select AVG( ra ) from stars',
      {
        name: 'avg(ra)',
        unit: 'deg',
        ucd: 'pos.eq.ra;stat.mean',
        description: 'Mean of: Right ascension',
      },
    ],
    [
      'select count(*) from stars',
      { name: 'count(*)', type: 'long', ucd: 'meta.number', unit: undefined },
    ],
    ['select sum(baseline) from stars', { type: 'long', unit: 'yr' }],
    ['select pm * baseline from stars', { type: 'double', unit: 'mas' }],
    ['select ra + pm from stars', { unit: undefined }],
    ['select ra * 3600 from stars', { unit: undefined }],
    ["select in_unit(sqrt(power(pm, 2) + power(pm, 2)), 'deg/yr') from stars", { unit: 'deg/yr' }],
    ["select name || '!' from stars", { type: 'text', unicode: true }],
    ['select "Text" from notes', { name: 'Text', unicode: false }],
  ])('of %s', (query, expected) => {
    expect(translate(query, catalog).columns).toMatchObject([expected]);
  });

  it('have unique names', () => {
    const { columns } = translate('select ra, ra, dec as ra_2 from stars', catalog);
    expect(columns.map(({ name }) => name)).toEqual(['ra', 'ra_3', 'ra_2']);
  });
});

describe('limits', () => {
  const nested = (depth: number, open: string) =>
    `select ${open.repeat(depth)}ra${')'.repeat(depth)} from stars`;

  it('allow 200 levels and no more', () => {
    expect(messageOf(nested(200, '('))).toBe('');
    expect(messageOf(nested(201, '('))).toContain('limit of 200');
    expect(messageOf(nested(400_000, '('))).toContain('limit of 200');
  });

  it('allow a megabyte and no more', () => {
    const ids = Array.from({ length: 100_000 }, (_, i) => 10_000_000 + i).join(', ');
    expect(messageOf(`select * from stars where id in (${ids})`)).toBe('');
    expect(messageOf(`select * from stars where id in (${ids}, ${ids})`)).toContain(
      'limit of 1048576 characters',
    );
  });

  it('hold for chains and for SQL that doubles at each level', () => {
    expect(messageOf(`select ra${' + 1'.repeat(900)} from stars`)).toBe('');
    expect(messageOf(`select ra${' + 1'.repeat(90_000)} from stars`)).toContain(
      'limit of 1000 operations',
    );
    expect(messageOf(`select 1 from stars order by 1${', ra'.repeat(5000)}`)).toContain(
      'limit of 5000',
    );
    expect(translate(nested(150, 'greatest(1, '), catalog).sql.length).toBeLessThan(1e6);
    expect(messageOf(`select 1 from stars${', stars'.repeat(500)}`)).toContain(
      'limit of 200 tables',
    );
  });
});

describe('mutated queries', () => {
  const tokens = [
    "select top 5 s.name , count ( * ) n , avg ( pm ) from stars s left join extra.notes using ( id ) where name like 'a%' group by s.name having count ( * ) > 1 order by n desc offset 2",
    "select distance ( point ( ra , dec ) , point ( 'galactic' , 1 , - 2 ) ) from stars where 1 = contains ( point ( '' , ra , dec ) , polygon ( 'icrs' , 1 1 2 -1 2 2 ) ) or intersects ( circle ( ra , dec , 1 ) , box ( 1 , 2 , 3 , 4 ) ) = 1",
    "with w as ( select id from stars ) select cast ( id as varchar ( 3 ) ) from w union all select case when id between 1 and 2 then 'a' else null end from notes where exists ( select * from w ) ;",
    "select to_char ( seen + 1 , 'YYYY' ) || nvl ( name , 3 ) , in_unit ( ra * 2 , 'rad' ) , round ( pm , 1 ) from stars natural full join notes where id not in ( 1 , '2' , 3.5 ) and rownum <= 3",
  ].map((query) => query.split(' '));
  const token = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...tokens.flat()) },
    {
      weight: 1,
      arbitrary: fc.constantFrom('constructor', '__proto__', '\0', '"', '--', '/*', '1e400'),
    },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(token, { maxLength: 1 })), {
    minLength: 1,
    maxLength: 3,
  });

  it('give SQL or a diagnostic inside the text, and never a crash', () => {
    let translated = 0;
    const property = fc.property(
      fc.constantFrom(...tokens),
      edits,
      fc.boolean(),
      (original, changes, strict) => {
        const query = changes
          .reduce(
            (words, [at, removed, added]) => words.toSpliced(at % words.length, removed, ...added),
            original,
          )
          .join(' ');
        const diagnostics = diagnosticsOf(query, { strict });
        translated += Number(diagnostics.length === 0);
        return diagnostics.every(({ span }) => span.start <= span.end && span.end <= query.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 20_000 });
    expect(translated).toBeGreaterThan(500);
  });
});

it('parse gives a tree with positions, and needs no catalog', () => {
  expect(parse('select a + 1 from b').query.body).toMatchObject({
    items: [{ value: { kind: 'operation', operator: '+', span: { start: 7, end: 12 } } }],
    from: [{ kind: 'table', path: [{ name: 'b' }] }],
  });
});
