import { AdqlError, listFunctions, quoteIdentifier, quoteLiteral } from '@almagest/adql';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { ownerConnection, planOf, publish, spatialIndexOf, translator } from '../harness/database';
import { tap } from '../harness/shared';
import { inBox, inPolygon, separation, travel, type Position } from '../harness/sphere';
import { errorIn } from '../harness/tap-client';

const owner = ownerConnection();
const MAS = 1 / 3.6e6;

/** Evenly from 0 to 1. fast-check's own doubles crowd around zero. */
const fraction = fc.noBias(fc.nat(999_999)).map((n) => n / 999_999);
const bearing = fraction.map((f) => 360 * f);
const logarithmic = (least: number, most: number) =>
  fraction.map((f) => Math.min(most, least * (most / least) ** f));

const HUBS: Position[] = [
  [0, 90],
  [123, -90],
  [0, 0],
  [359.9999999, 45],
  [200, 89.9],
  [180, -30],
  [0, -89.9],
];

/** Around each hub at every scale, so that a shape of any size has points on both sides of its edge. */
const POINTS = HUBS.flatMap((hub, seed) => [
  hub,
  ...fc
    .sample(fc.tuple(logarithmic(MAS / 3, 180), bearing), { seed, numRuns: 250 })
    .map(([distance, angle]) => travel(hub, distance, angle)),
]);

/** A centre that lies about one size from a hub. */
function placed(size: fc.Arbitrary<number>) {
  return fc
    .tuple(fc.constantFrom(...HUBS), size, fraction, bearing)
    .map(([hub, scale, offset, angle]) => ({
      scale,
      centre: offset < 0.2 ? hub : travel(hub, scale * offset, angle),
    }));
}

interface Shape {
  adql: string;
  holds: (point: Position) => boolean;
}

const cones = placed(
  fc.oneof(
    logarithmic(MAS, 180),
    fraction.map((f) => 80 + 100 * f),
    fc.constantFrom(MAS, 90, 180),
  ),
).map(({ centre, scale }): Shape => ({
  adql: `circle(${centre}, ${scale})`,
  holds: (point) => separation(point, centre) <= scale,
}));

const boxes = fc
  .tuple(placed(logarithmic(2 * MAS, 179)), logarithmic(0.2, 5))
  .map(([{ centre, scale }, ratio]): Shape => {
    const height = Math.min(179, scale * ratio);
    return {
      adql: `box(${centre}, ${scale}, ${height})`,
      holds: (point) => inBox(point, centre, scale, height),
    };
  });

/** Star-shaped, so often concave but never crossed. */
const polygons = fc
  .tuple(
    placed(logarithmic(2 * MAS, 89)),
    fc.array(fc.tuple(fraction, fraction), { minLength: 3, maxLength: 9 }),
    bearing,
    fc.boolean(),
  )
  .map(([{ centre, scale }, spokes, turn, reversed]): Shape => {
    const vertices = spokes.map(([length, shift], i) =>
      travel(
        centre,
        scale * (0.3 + 0.7 * length),
        turn + (360 * (i + 0.4 * shift)) / spokes.length,
      ),
    );
    if (reversed) vertices.reverse();
    return { adql: `polygon(${vertices})`, holds: (point) => inPolygon(point, vertices, centre) };
  });

describe('random shapes', () => {
  let toSql: (query: string) => string;
  beforeAll(async () => {
    await publish(
      'scattered',
      ['id int', 'ra double', 'dec double'],
      POINTS.map((point, id) => [id, ...point]),
    );
    toSql = await translator();
  });
  afterAll(() => owner.query('RESET ALL'));

  /** Within a microarcsecond of an edge, rounding decides. */
  const isOnEdge = ({ holds }: Shape, point: Position) =>
    [0, 90, 180, 270].some((angle) => holds(travel(point, MAS / 1000, angle)) !== holds(point));

  it.each([
    ['cones', cones],
    ['boxes', boxes],
    ['polygons', polygons],
  ])('%s select the rows of vector arithmetic, with the index and without', async (_, shapes) => {
    let selective = 0;
    const property = fc.asyncProperty(shapes, async (shape) => {
      const sql = toSql(
        `select id from scattered where contains(point(ra, dec), ${shape.adql}) = 1 order by id`,
      );
      const ids = async (statement: string) =>
        (await owner.query(statement)).rows.map(({ c1 }) => c1 as number);

      await owner.query('SET enable_seqscan = off');
      expect(await planOf(owner, sql)).toMatch(spatialIndexOf('scattered'));
      const indexed = await ids(sql);
      // In the select list, the exact test runs on every row with no help from pgSphere.
      await owner.query('SET enable_seqscan = on');
      const flagged = `select id, contains(point(ra, dec), ${shape.adql}) c from scattered`;
      expect(await ids(toSql(`select id from (${flagged}) t where c = 1 order by id`))).toEqual(
        indexed,
      );

      const found = new Set(indexed);
      expect(
        POINTS.filter(
          (point, id) => found.has(id) !== shape.holds(point) && !isOnEdge(shape, point),
        ),
      ).toEqual([]);
      selective += Number(found.size > 0 && found.size < POINTS.length);
    });
    await fc.assert(property, { seed: 20140906, numRuns: 100, endOnFailure: true });
    expect(selective).toBeGreaterThan(70);
  });
});

describe('any string', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      "'",
      '"',
      '\\',
      "\\'",
      '--',
      '/*',
      '$$',
      ';',
      '%',
      '\n',
      '\r',
      ' ',
      '‘',
      '\u2028',
    ),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const text = fc
    .array(piece, { minLength: 1, maxLength: 8 })
    .map((pieces) => pieces.join('').replaceAll('\0', ''))
    .filter(Boolean);

  it('survives as a literal and as a delimited identifier', async () => {
    const property = fc.asyncProperty(text, text, async (value, name) => {
      const [literal, alias] = [
        `'${value.replaceAll("'", "''")}'`,
        `"${name.replaceAll('"', '""')}"`,
      ];
      const query = `select ${alias}.${alias} from (select top 1 ${literal} as ${alias} from messier) as ${alias}`;
      const bytes = await (await tap.sync({ query, format: 'csv' })).arrayBuffer();
      expect(parse(Buffer.from(bytes), { record_delimiter: '\r\n' })).toEqual([[name], [value]]);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each(['on', 'off'])(
    'survives the quoting for SQL, with standard_conforming_strings %s',
    async (setting) => {
      await owner.query(`SET standard_conforming_strings = ${setting}`);
      const property = fc.asyncProperty(
        text,
        text.filter((name) => Buffer.byteLength(name) < 64),
        async (value, name) => {
          const { fields, rows } = await owner.query({
            text: `SELECT ${quoteLiteral(value)} AS ${quoteIdentifier(name)}`,
            rowMode: 'array',
          });
          expect([fields[0].name, rows]).toEqual([name, [[value]]]);
        },
      );
      await fc.assert(property, { seed: 2, numRuns: 300 }).finally(() => owner.query('RESET ALL'));
    },
  );
});

it('answers random expressions with rows or a 400, and never with SQL that PostgreSQL cannot take', async () => {
  const names = listFunctions().map(({ name }) => name);
  const { value } = fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        'ra',
        'name',
        '2',
        '-1.5',
        '3000000000',
        "'7'",
        "'YYYY'",
        'null',
        'true',
        'sysdate',
        'point(ra, dec)',
        'circle(1, 2, 3)',
        'box(ra, dec, 1, 1)',
        'cast(sysdate as date)',
        'cast(ra as real)',
      ),
      fc
        .tuple(fc.constantFrom(...names), fc.array(tie('value'), { minLength: 1, maxLength: 3 }))
        .map(([name, args]) => `${name}(${args.join(', ')})`),
      fc
        .tuple(tie('value'), fc.constantFrom('+', '-', '*', '/', '||'), tie('value'))
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(
          tie('value'),
          fc.constantFrom('smallint', 'real', 'varchar(2)', 'timestamp', 'point'),
        )
        .map(([x, type]) => `cast(${x} as ${type})`),
      fc
        .tuple(tie('value'), fc.constantFrom('=', '<', 'like', 'in'), tie('value'))
        .map(([a, test, b]) => `case when ${a} ${test} (${b}) then ${a} else ${b} end`),
    ),
  }));
  const toSql = await translator();
  const isValid = (query: string) => {
    try {
      return Boolean(toSql(query));
    } catch (error) {
      return !(error instanceof AdqlError);
    }
  };
  const queries = [...new Set(fc.sample(fc.noBias(value), { seed: 3, numRuns: 12_000 }))]
    .map((x) => `select top 2 ${x} from messier`)
    .filter(isValid)
    .slice(0, 1000);
  expect(queries).toHaveLength(1000);
  const faults = [];
  for (const query of queries) {
    const response = await tap.sync({ query });
    const message = errorIn(await response.text()) ?? '';
    if (response.status > 400 || /does not exist|not unique/.test(message))
      faults.push([query, message]);
  }
  expect(faults).toEqual([]);
});
