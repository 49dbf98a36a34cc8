import { ownerConnection, planOf, publish, spatialIndexOf, translator } from '../harness/database';
import { tap } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';

const owner = ownerConnection();
const SQUARE_DEGREES = (180 / Math.PI) ** 2;
const OCTANT = 'polygon(0, 0, 90, 0, 0, 90)';
const SQUARE = 'polygon(0, 0, 4, 0, 4, 4, 0, 4)';
/** A square with a bay cut into its top. */
const CUP = 'polygon(0, 0, 6, 0, 6, 6, 4, 6, 4, 2, 2, 2, 2, 6, 0, 6)';

beforeAll(async () => {
  await publish(
    'geo.odd',
    ['id int', 'ra double', 'dec double'],
    [
      [1, null, 10],
      [2, 10, null],
      [3, -0.5, 10],
      [4, 10, 90.017],
      [5, 360.5, 10],
    ],
  );
  await publish(
    'geo.fields',
    ['id int', 'centre point', 'beam circle', 'outline polygon'],
    [
      [1, [10, 20], [10, 20, 1], [9, 19, 11, 19, 11, 21, 9, 21]],
      [2, [200, -5], [200, -5, 120], [199, -6, 201, -6, 200, -4]],
      [3, null, null, null],
    ],
  );
});

it.each([
  ["contains(point(10, 85), box('', 0, 85, 2, 2))", 1],
  ["contains(point(13, 85), box('', 0, 85, 2, 2))", 0],
  [`contains(point(1, 1), ${SQUARE})`, 1],
  ['contains(point(1, 1), polygon(0, 4, 4, 4, 4, 0, 0, 0))', 1],
  ['contains(point(181, -1), polygon(0, 4, 4, 4, 4, 0, 0, 0))', 0],
  ['contains(point(1, 1), polygon(0, 0, 4, 0, 4, 4, 0, 4, 0, 0))', 1],
  ['contains(point(1, 0.5), polygon(point(0, 0), point(4, 0), point(4, 4)))', 1],
  [`contains(point(2, 0), ${SQUARE}) + contains(point(4, 4), ${SQUARE})`, 2],
  [`contains(point(3, 4), ${CUP})`, 0],
  ['contains(point(0, 90), polygon(0, 1, 120, 1, 240, 1))', 1],
  ['contains(point(0, -90), polygon(0, 1, 120, 1, 240, 1))', 0],
  ['contains(point(11, 0), circle(10, 0, 1))', 1],
  ['contains(point(10, 20), circle(10, 20, 0))', 1],
  ['contains(point(190, -20), circle(10, 20, 180))', 1],
  ['contains(point(190, -20), circle(10, 20, 179.9999))', 0],
  ['contains(point(-350, 20), circle(point(370, 20), 0.001))', 1],
  ['contains(circle(0, 0, 1), circle(1, 0, 2))', 1],
  ['contains(circle(0, 0, 1), circle(1, 0, 1.9))', 0],
  ['contains(circle(0, 0, 100), circle(170, 0, 180))', 1],
  [`contains(circle(2, 2, 1.9), ${SQUARE})`, 1],
  [`contains(circle(2, 2, 2.1), ${SQUARE})`, 0],
  [`contains(${SQUARE}, circle(2, 2, 2.9))`, 1],
  [`contains(${SQUARE}, circle(2, 2, 2.7))`, 0],
  [`contains(${SQUARE}, circle(182, -2, 179))`, 0],
  [`contains(${SQUARE}, circle(182, -2, 180))`, 1],
  [`contains(box(2, 2, 1, 1), ${SQUARE}) + contains(${SQUARE}, ${SQUARE})`, 2],
  [`contains(${SQUARE}, box(2, 2, 1, 1))`, 0],
  [`contains(polygon(1, 3, 5, 3, 5, 5, 1, 5), ${CUP})`, 0],
  ['intersects(circle(0, 0, 1), circle(3, 0, 2))', 1],
  ['intersects(circle(0, 0, 1), circle(3, 0, 1.9))', 0],
  [`intersects(circle(2, -1, 1.1), ${SQUARE})`, 1],
  [`intersects(${SQUARE}, circle(2, -1, 0.9))`, 0],
  [`intersects(${SQUARE}, circle(2, 2, 0.1))`, 1],
  ['intersects(box(0, 0, 10, 1), box(0, 0, 1, 10))', 1],
  [`intersects(box(3, 4, 1, 1), ${CUP})`, 0],
  [`intersects(${SQUARE}, point(1, 1))`, 1],
  ["contains(point(1, 1), region('Polygon ICRS 0 0 4 0 4 4 0 4'))", 1],
  ["contains(point(10, 85), region('box icrs geocenter 0 85 2 2'))", 1],
  ["region('Circle ICRS 10 -20 0.5')", '10.0 -20.0 0.5'],
  ["region('Position 10 -20')", '10.0 -20.0'],
  ['coord1(point(-10, 5)) + coord2(point(-10, 5))', 355],
  ['centroid(circle(10, 20, 3))', '10.0 20.0'],
  ["coordsys(point('galactic', 1, 2)) || coordsys(point(1, 2))", 'GALACTICICRS'],
  ['area(point(1, 2))', 0],
  ['contains(point(null, 1), circle(0, 0, 180))', null],
])('%s is %j', async (expression, expected) => {
  expect(await tap.value(expression)).toEqual(expected);
});

it.each([
  ['distance(10, 20, 30, -40)', separation([10, 20], [30, -40])],
  ['distance(point(0, 0), point(180, 0))', 180],
  ['distance(0, 10, 0, 10.000000001) * 1e9', 1],
  ['area(circle(10, 20, 180))', 4 * Math.PI * SQUARE_DEGREES],
  ['area(circle(10, 20, 60))', Math.PI * SQUARE_DEGREES],
  [`area(${OCTANT})`, (Math.PI / 2) * SQUARE_DEGREES],
  ['area(polygon(0, 90, 90, 0, 0, 0))', (Math.PI / 2) * SQUARE_DEGREES],
  // A face of a cube, seen from its centre.
  ['area(box(40, 70, 90, 90))', ((4 * Math.PI) / 6) * SQUARE_DEGREES],
  [`coord1(centroid(${OCTANT}))`, 45],
  [`coord2(centroid(${OCTANT}))`, (Math.asin(1 / Math.sqrt(3)) * 180) / Math.PI],
  ['distance(centroid(box(359, -70, 3, 1)), point(359, -70))', 0],
])('%s is %d', async (expression, expected) => {
  expect(await tap.value(expression)).toBeCloseTo(expected, 6);
});

it.each([
  ['point(10, 90.5)', 'A latitude must be between -90 and 90, not 90.5 (line 1, column 18)'],
  ['circle(10, -91, 1)', 'A latitude must be'],
  ['circle(10, 20, 180.5)', 'A radius must be between 0 and 180'],
  ['circle(10, 20, -1)', 'A radius must be between 0 and 180'],
  ['box(10, 20, 0, 1)', 'above 0 and below 180'],
  ['polygon(0, 0, 4, 4, 4, 0, 0, 4)', 'Edges 1 and 3 of a POLYGON cross each other'],
  ['polygon(0, 0, 1, 0, 2, 0)', 'its vertices lie on one line'],
  ['polygon(5, 5, 5, 5, 5, 5)', 'has no area'],
  ['polygon(0, 0, 180, 0, 90, 40)', 'opposite points'],
  ['polygon(0, 0, 1, 1)', 'POLYGON cannot take'],
])('refuses %s', async (shape, message) => {
  expect(await tap.refusal(`select ${shape} from messier`)).toContain(message);
});

describe('stored positions', () => {
  const ids = (where: string) => tap.column(`select id from geo.odd where ${where} order by id`);

  it.each(['circle(0, 10, 1)', 'box(0, 10, 2, 2)'])(
    'that are null match neither = 1 nor = 0 of %s',
    async (shape) => {
      expect(await ids(`contains(point(ra, dec), ${shape}) = 1`)).toEqual([3, 5]);
      expect(await ids(`contains(point(ra, dec), ${shape}) = 0`)).toEqual([4]);
      expect(await ids(`not contains(point(ra, dec), ${shape}) = 1`)).toEqual([4]);
    },
  );

  it('that are past the pole lie on its other side', async () => {
    expect(await ids('distance(ra, dec, 190, 89.983) < 0.0001')).toEqual([4]);
  });
});

describe('columns that hold geometry', () => {
  it.each([
    ['contains(point(10.5, 20), beam) = 1', [1]],
    ['contains(point(200, 80), beam) = 1', [2]],
    ['contains(centre, outline) = 1', [1, 2]],
    ['contains(centre, circle(id * 100, -5, id / 2.0)) = 1', [2]],
    ['contains(outline, beam) = 1', [2]],
    ['intersects(outline, box(11.5, 20, 2, 2)) = 1', [1]],
    ['distance(centre, centroid(outline)) < 0.1', [1]],
    ['area(beam) < area(outline) and coord1(centre) = 10', [1]],
    ['centre is null', [3]],
  ])('%s', async (where, expected) => {
    expect(await tap.column(`select id from geo.fields where ${where} order by id`)).toEqual(
      expected,
    );
  });

  it("come back as arrays of degrees with DALI's xtypes", async () => {
    const votable = await (
      await tap.sync({ query: 'select centre, beam, outline, box(0, 0, 1, 1) b from geo.fields' })
    ).text();
    expect(votable.match(/datatype="\w+" arraysize="." xtype="\w+"/g)).toEqual(
      [
        ['2', 'point'],
        ['3', 'circle'],
        ['*', 'polygon'],
        ['*', 'polygon'],
      ].map(([size, xtype]) => `datatype="double" arraysize="${size}" xtype="${xtype}"`),
    );
    expect(votable).toContain(
      '<TD>10.0 20.0</TD><TD>10.0 20.0 1.0</TD><TD>9.0 19.0 11.0 19.0 11.0 21.0 9.0 21.0</TD>',
    );
  });
});

describe('the spatial index', () => {
  let toSql: (query: string) => string;
  let stars: [number, number, number][];
  beforeAll(async () => {
    toSql = await translator();
    stars = (
      await owner.query({
        text: 'SELECT hip, ra, dec FROM archive.hipparcos ORDER BY hip',
        rowMode: 'array',
      })
    ).rows as typeof stars;
  });

  const near = (centre: Position, radius: number) =>
    stars.filter(([, ...position]) => separation(position, centre) <= radius).map(([hip]) => hip);

  it.each([
    'contains(point(ra, dec), circle(56.75, 24.12, 1)) = 1',
    '1 = contains(point(ra, dec), circle(56.75, 24.12, 1))',
    'contains(point(ra, dec), circle(56.75, 24.12, 1)) > 0',
    'intersects(point(ra, dec), circle(56.75, 24.12, 1)) = 1',
    'intersects(circle(56.75, 24.12, 1), point(ra, dec)) = 1',
    'contains(point(56.75, 24.12), circle(ra, dec, 1)) = 1',
    'distance(ra, dec, 56.75, 24.12) < 1',
    '1 > distance(56.75, 24.12, ra, dec)',
    'distance(point(56.75, 24.12), point(ra, dec)) <= 60 / 60.0',
    '1 >= distance(point(ra, dec), point(56.75, 24.12))',
    'distance(ra, dec, 56.75, 24.12) between 0 and 1',
    'hip > 0 and (distance(ra, dec, 56.75, 24.12) < 1 or distance(ra, dec, 56.75, 24.12) < 0.5)',
  ])('serves %s', async (where) => {
    const query = `select hip from hipparcos where ${where}`;
    expect(await planOf(owner, toSql(query))).toMatch(spatialIndexOf('hipparcos'));
    expect(await tap.column(`${query} order by hip`)).toEqual(near([56.75, 24.12], 1));
  });

  // The origins of the frames in ICRS, from astropy.
  it.each([
    ['galactic', [266.40499, -28.93618]],
    ['ecliptic', [0, 0]],
    ['fk4', [0.64069, 0.27841]],
    ['B1950', [0.64069, 0.27841]],
  ] as const)('serves a circle in the frame %s', async (frame, origin) => {
    const query = `select hip from hipparcos where contains(point('icrs', ra, dec), circle('${frame}', 0, 0, 2)) = 1`;
    expect(await planOf(owner, toSql(query))).toMatch(spatialIndexOf('hipparcos'));
    expect(await tap.column(`${query} order by hip`)).toEqual(near(origin, 2));
  });

  it.each([
    'contains(point(h.ra, h.dec), circle(m.ra, m.dec, 0.2)) = 1',
    'contains(point(m.ra, m.dec), circle(h.ra, h.dec, 0.2)) = 1',
    'distance(m.ra, m.dec, h.ra, h.dec) < 0.2',
  ])('of the large table serves a crossmatch on %s', async (on) => {
    const objects = (await owner.query('SELECT ra, dec FROM archive.messier')).rows;
    const expected = objects.flatMap(({ ra, dec }) =>
      stars.filter(
        (star) => (star[2] - dec) ** 2 < 0.1 && separation([star[1], star[2]], [ra, dec]) <= 0.2,
      ),
    );
    for (const from of [
      `messier m join hipparcos h on ${on}`,
      `hipparcos h, messier m where ${on}`,
    ]) {
      expect(await planOf(owner, toSql(`select hip from ${from}`))).toMatch(
        spatialIndexOf('hipparcos'),
      );
      expect(await tap.column(`select hip from ${from} order by hip`)).toEqual(
        expected.map(([hip]) => hip).sort((a, b) => a - b),
      );
    }
  });
});
