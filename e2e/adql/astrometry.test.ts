import fc from 'fast-check';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { python } from '../harness/python';
import { tap } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';

const ARCSEC = 1 / 3600;
const fraction = fc.noBias(fc.nat(999_999_936)).map((n) => n / 999_999_937);
const POSITIONS: Position[] = [
  [0.001, 89.99],
  [359.999, -89.99],
  ...fc
    .sample(fc.tuple(fraction, fraction), { seed: 4, numRuns: 500 })
    .map(([a, b]): Position => [360 * a, (Math.asin(2 * b - 1) * 180) / Math.PI]),
];

async function positionsOf(expression: string) {
  const points = await tap.column(`select ${expression} from directions order by id`);
  return points.map((text) => String(text).split(' ').map(Number) as unknown as Position);
}

function worstSeparation(found: Position[], expected: Position[]) {
  expect(found).toHaveLength(expected.length);
  return Math.max(...found.map((position, i) => separation(position, expected[i])));
}

describeWith('python')('compared with astropy', () => {
  beforeAll(() =>
    publish(
      'directions',
      ['id int', 'lon double', 'lat double'],
      POSITIONS.map((position, id) => [id, ...position]),
    ),
  );

  it('converts between all frames to 0.1 arcsec', async () => {
    const conversions = await python<[string, string, Position[]][]>(
      'references.frame_conversions',
      POSITIONS,
    );
    expect(conversions).toHaveLength(25);
    for (const [from, to, expected] of conversions) {
      const found = await positionsOf(`ivo_geom_transform('${from}', '${to}', point(lon, lat))`);
      expect([from, to, worstSeparation(found, expected) < 0.1 * ARCSEC]).toEqual([from, to, true]);
    }
  });

  it('converts the shapes of a comparison, unless one was transformed on purpose', async () => {
    const centre = 'point(266.40499, -28.93618)';
    expect(await tap.value(`distance(${centre}, point('galactic', 0, 0))`)).toBeLessThan(
      0.1 * ARCSEC,
    );
    expect(await tap.value(`contains(${centre}, box('galactic', 9, 0, 20, 0.01))`)).toBe(1);
    expect(
      await tap.value(`distance(ivo_geom_transform('ICRS', 'GALACTIC', ${centre}), point(0, 0))`),
    ).toBeLessThan(0.1 * ARCSEC);
  });

  it('gives the same HEALPix cells and centres at every order', async () => {
    const orders = Array.from({ length: 30 }, (_, order) => order);
    const expected = await python<{ cells: string[]; centres: Position[] }[]>(
      'references.healpix',
      POSITIONS,
      orders,
    );
    for (const order of orders) {
      const cells = await tap.column(
        `select ivo_healpix_index(${order}, lon, lat) from directions order by id`,
      );
      expect(cells.map(String)).toEqual(expected[order].cells);
      const centres = await positionsOf(
        `ivo_healpix_center(${order}, ivo_healpix_index(${order}, point(lon, lat)))`,
      );
      expect(worstSeparation(centres, expected[order].centres)).toBeLessThan(1e-5 * ARCSEC);
    }
  });

  it("moves Barnard's Star to the same place", async () => {
    const star = [269.4485, 4.7394, 546.98, -801.55, 10362.39, -110.5, 2016, 2116];
    const [found] = await positionsOf(`ivo_epoch_prop_pos(${star})`);
    // ERFA allows for the time that light takes, which the IVOA's definition leaves out.
    expect(separation(found, await python('references.propagated', ...star))).toBeLessThan(
      0.005 * ARCSEC,
    );
    expect(
      await tap.value(
        'distance(ivo_epoch_prop_pos(10, 20, null, null, 3600, null, 2000, 2001), point(10, 20.001))',
      ),
    ).toBeLessThan(1e-9);
  });

  it('converts units by the same factors', async () => {
    const pairs = [
      ['deg', 'mas'],
      ['rad', 'arcmin'],
      ['km/s', 'pc/Myr'],
      ['Angstrom', 'um'],
      ['mJy', 'erg.s**-1.cm**-2.Hz**-1'],
      ['solMass', 'kg'],
      ['keV', 'J'],
      ['deg**2', 'sr'],
      ['mas.yr-1', 'deg/d'],
      ['AU', 'lyr'],
      ['10**-3m', 'cm'],
    ];
    await publish(
      'measures',
      pairs.map(([unit], i) => `c${i} double ${unit}`),
      [pairs.map(() => 1)],
    );
    const [found] = await tap.rows(
      `select ${pairs.map(([, unit], i) => `in_unit(c${i}, '${unit}')`)} from measures`,
    );
    const spelled = pairs.map((pair) =>
      pair.map((unit) =>
        unit
          .replace('yr-1', 'yr**-1')
          .replace('10**-3m', 'mm')
          .replace(/\.(?=[a-z])/gi, ' '),
      ),
    );
    const expected = await python<number[]>('references.unit_factors', spelled);
    expect(found.map((factor, i) => Number(factor) / expected[i])).toEqual(
      pairs.map(() => expect.closeTo(1, 12)),
    );
  });
});
