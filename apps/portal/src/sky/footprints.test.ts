import { Footprints } from './footprints';
import { panned, projectionOf, WHOLE_SKY, zoomed } from './view';

const SIZE = { width: 600, height: 400 };
const NONE = new Set<number>();

function square(ra: number, dec: number, half: number) {
  return [
    ra - half,
    dec - half,
    ra + half,
    dec - half,
    ra + half,
    dec + half,
    ra - half,
    dec + half,
  ];
}

describe('a footprint', () => {
  it('has its centre and size across RA 0 and around a pole', () => {
    const footprints = new Footprints([
      [359, 0, 0, -1, 1, 0, 0, 1],
      'Polygon ICRS 0 89 90 89 180 89 270 89',
      [10, 20, 3],
      null,
      'somewhere',
    ]);
    expect(footprints.centreOf(0)).toEqual([expect.closeTo(0), expect.closeTo(0)]);
    expect(footprints.centreOf(1)?.[1]).toBeCloseTo(90);
    expect([0, 1, 2, 3].map((row) => footprints.radiusOf(row))).toEqual(
      [1, 1, 3, 0].map((radius) => expect.closeTo(radius)),
    );
    expect(footprints.unread).toBe(1);
  });

  it('is drawn once, and only if it is in view and larger than a dot', () => {
    const cells = [square(10, 0, 0.1), square(10, 0, 0.1), square(10, 0, 1e-4), square(20, 0, 0.1)];
    const projection = projectionOf({ ra: 10, dec: 0, span: 1 }, SIZE);
    const { others } = new Footprints(cells).inSight(projection, [0, 1, 2, 3], NONE);
    expect(others.map((outline) => outline.flat().slice(0, 8))).toEqual([cells[0]]);
  });

  it('is drawn among too many if its row is selected', () => {
    const cells = Array.from({ length: 10_000 }, (_, row) => square(10 + row / 1e5, 0, 0.1));
    const { selected, others, leftOut } = new Footprints(cells).inSight(
      projectionOf({ ra: 10, dec: 0, span: 1 }, SIZE),
      [...cells.keys()],
      new Set([9999]),
    );
    expect(selected.map((outline) => outline.flat().slice(0, 8))).toEqual([cells[9999]]);
    expect(others.length).toBeLessThanOrEqual(5000);
    expect(1 + others.length + leftOut).toBe(10_000);
  });
});

describe('the map', () => {
  it.each([
    [238, 27.6],
    [100, -50],
  ])('zooms from the whole sky to a few arcseconds around %d, %d', (ra, dec) => {
    const pointer = projectionOf(WHOLE_SKY, SIZE)([ra, dec]) as [number, number];
    let view = WHOLE_SKY;
    for (let turn = 0; turn < 60; turn++) view = zoomed(view, 1.28, SIZE, pointer);
    expect(view.span * 3600).toBeLessThan(5);
    expect([view.ra, view.dec]).toEqual([expect.closeTo(ra, 0), expect.closeTo(dec, 0)]);
  });

  it('pans sideways at a pole', () => {
    // A quarter of its height of 0.01°.
    expect(panned({ ra: 0, dec: 90, span: 0.01 }, [100, 0], SIZE).dec).toBeCloseTo(89.9975, 6);
  });
});
