import { readFileSync } from 'node:fs';
import { nirc2Table } from '../apps/cli/src/sample/nirc2/table';
import { ownerConnection, planOf, spatialIndexOf, translator } from './harness/database';
import { dataFile } from './harness/outside-data';
import { describeWithEachPython } from './harness/python';
import { shared, tap, type Plain, type PlainTable } from './harness/shared';
import { inBox, inPolygon, separation, type Position } from './harness/sphere';

type Frame = Record<string, Plain>;

const URL = `${shared.url}/TAP`;
const source = nirc2Table(20_000);
const frames: Frame[] = [];

beforeAll(async () => {
  const toValue = (text: string, type: string) => {
    if (type === 'timestamp') return text.replace(/\.00$|(?<=\.\d)0$/, '');
    return type === 'int' || type === 'double' ? Number(text) : text;
  };
  for await (const rows of source.rows()) {
    // The second column is the proprietary period, which is over for all but those of a century.
    for (const row of rows.filter(([, months]) => months !== '1200')) {
      frames.push(
        Object.fromEntries(
          source.fields.map(({ name, type }, i) => [
            name,
            row[i] && toValue(row[i] as string, type),
          ]),
        ),
      );
    }
  }
});

const FIELD: Position = [238, 27.6];
const SQUARE: Position[] = [
  [237.5, 27.1],
  [238.5, 27.1],
  [238.5, 28.1],
  [237.5, 28.1],
];

const inRegion = (shape: string, holds: (position: Position) => boolean) => ({
  where: `contains(point('icrs', ra, dec), ${shape}) = 1`,
  keeps: ({ ra, dec }: Frame) => ra !== null && holds([ra, dec] as Position),
});

const REGIONS = [
  inRegion("circle('icrs', 238.0 27.6, 0.5)", (p) => separation(p, FIELD) <= 0.5),
  inRegion("box('icrs', 238.0 27.6, 0.5, 0.5)", (p) => inBox(p, FIELD, 0.5, 0.5)),
  inRegion("polygon('icrs',237.5 27.1 238.5 27.1 238.5 28.1 237.5 28.1)", (p) =>
    inPolygon(p, SQUARE, FIELD),
  ),
];

const NIGHT = {
  where: "koaid like '%20140906%'",
  keeps: ({ koaid }: Frame) => String(koaid).includes('20140906'),
};

const SEARCHES = [
  { select: 'koaid, filehand', ...NIGHT },
  { select: '*', ...NIGHT },
  {
    select: 'koaid, filehand',
    where: `(utdatetime >= to_date('2014-09-06 03:00:0', 'yyyy-mm-dd HH24:MI:SS') and
      utdatetime <= to_date('2014-09-06 05:00:00', 'yyyy-mm-dd HH24:MI:SS'))`,
    keeps: ({ utdatetime }: Frame) =>
      String(utdatetime) >= '2014-09-06T03:00:00' && String(utdatetime) <= '2014-09-06T05:00:00',
  },
  {
    select: 'koaid, filehand, progid, ha, az',
    where: "(progid = 'N153N2')",
    keeps: ({ progid }: Frame) => progid === 'N153N2',
  },
  ...REGIONS.map((region) => ({ select: 'koaid, filehand, ra, dec', ...region })),
].map((search) => ({
  ...search,
  query: `select ${search.select} from koa_nirc2 where ${search.where}`,
}));

const TOP_20 = `select top 20 koaid, filehand, frameno from koa_nirc2 where ${NIGHT.where}`;
const COUNTS = [
  "select count(*) from koa_nirc2 where date_obs=to_date('2014-09-06', 'YYYY-MM-DD')",
  'select count(*) as total from koa_nirc2',
];

/** In a format without types, astropy reads the text '2.4' as a number. */
function expectTheGeneratedRows(tables: PlainTable[], spell = (value: Plain) => value) {
  SEARCHES.forEach(({ select, keeps }, index) => {
    const names = select === '*' ? source.fields.map(({ name }) => name) : select.split(', ');
    const expected = frames.filter(keeps).map((frame) => names.map((name) => spell(frame[name])));
    const rows = tables[index].rows.toSorted(([a], [b]) => (String(a) < String(b) ? -1 : 1));
    expect(expected.length).toBeGreaterThan(0);
    expect(tables[index].names).toEqual(names);
    expect(rows.map((row) => row.map(spell))).toEqual(expected);
  });
}

/** VOTable cannot tell a null text from an empty one. */
const emptyAsNull = (value: Plain) => (value === '' ? null : value);
const asText = (value: Plain) => (value === null ? null : String(value));

describeWithEachPython()("KOA's tutorial, through astroquery", (python) => {
  const queries = SEARCHES.map(({ query }) => query);

  it('finds the generated rows with each search', async () => {
    expectTheGeneratedRows(await python('tapplus.results', URL, queries), emptyAsNull);
  });

  it.each([
    ['ipac', undefined],
    ['votable', emptyAsNull],
    ['csv', asText],
    ['tsv', asText],
  ])('saves %s files that astropy reads back with equal values', async (format, spell) => {
    expectTheGeneratedRows(await python('tapplus.saved', URL, queries, format), spell);
  });

  it('gives 20 frames of the night for TOP 20', async () => {
    const [{ rows }] = await python<PlainTable[]>('tapplus.results', URL, [TOP_20]);
    const night = frames
      .filter(NIGHT.keeps)
      .map(({ koaid, filehand, frameno }) => [koaid, filehand, frameno]);
    expect(new Set(rows.map(([koaid]) => koaid)).size).toBe(20);
    expect(night).toEqual(expect.arrayContaining(rows));
  });

  it('counts rows, under the names count(*) and total', async () => {
    expect(await python('tapplus.results', URL, COUNTS)).toMatchObject([
      {
        names: ['count(*)'],
        rows: [[frames.filter(({ date_obs }) => date_obs === '2014-09-06').length]],
      },
      { names: ['total'], rows: [[20_000]] },
    ]);
  });
});

describeWithEachPython('koa-tutorial')("the tutorial's own text", (python) => {
  it('runs with only the URL changed, and has no query that is not checked above', async () => {
    const calls = await python<{ query: string; rows: number }[]>(
      'tapplus.run_tutorial',
      URL,
      dataFile('../koa-tutorial.txt'),
    );
    const squeezed = (query: string) => query.replace(/\s/g, '');
    const expected = new Map([
      ...SEARCHES.map(
        ({ query, keeps }) => [squeezed(query), frames.filter(keeps).length] as const,
      ),
      [squeezed(TOP_20), 20],
      ...COUNTS.map((query) => [squeezed(query), 1] as const),
    ]);
    const text = readFileSync(dataFile('../koa-tutorial.txt'), 'utf8');
    expect(calls).toHaveLength(text.split('\njob = koa.launch_job_async').length - 1);
    expect(calls).toEqual(
      calls.map(({ query }) => ({ query, rows: expected.get(squeezed(query)) })),
    );
  });

  it('prints the 312 columns that koa_nirc2 has, with their dtypes', async () => {
    const lines = readFileSync(dataFile('koa/nirc2-columns.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    const [{ names, dtypes }] = await python<PlainTable[]>('tapplus.results', URL, [
      SEARCHES[1].query,
    ]);
    expect(names.map((name, i) => [name, dtypes[i]])).toEqual(
      lines.map((line) => line.split('\t').slice(0, 2)),
    );
  });
});

describe('the sample', () => {
  const owner = ownerConnection();

  it.each(REGIONS)('uses the spatial index for $where', async ({ where }) => {
    const toSql = await translator();
    expect(await planOf(owner, toSql(`select koaid from koa_nirc2 where ${where}`))).toMatch(
      spatialIndexOf('koa_nirc2'),
    );
  });

  it('says that its frames are synthetic, and credits the real sky data', async () => {
    const described = Object.fromEntries(
      await tap.rows('select table_name, description from tap_schema.tables'),
    );
    expect(described.koa_nirc2).toMatch(/^Synthetic/);
    expect(described.hipparcos).toContain('d3-celestial');
    expect(described.messier).toContain('d3-celestial');
  });

  it('has Sirius and the Andromeda Galaxy where they are on the sky', async () => {
    const [[name, ...sirius]] = await tap.rows(
      'select top 1 name, ra, dec from hipparcos order by vmag',
    );
    const [m31] = await tap.rows("select ra, dec from messier where name = 'M31'");
    expect(name).toBe('Sirius');
    expect(separation(sirius as unknown as Position, [101.2872, -16.7161])).toBeLessThan(0.01);
    expect(separation(m31 as unknown as Position, [10.6847, 41.2688])).toBeLessThan(0.05);
  });
});
