// e2e/cutouts compares boxes with astropy's. Here the reference is a test of every pixel.
import fc from 'fast-check';
import type { SkyPoint } from '../sphere';
import { readWcs } from '../wcs/read-wcs';
import { pixelsIn } from './pixels-in';
import { circleRegion, polygonRegion, rangeRegion, type Region } from './region';

const [WIDTH, HEIGHT] = [120, 60];

function wcsOf(projection: string, step: number, more: Record<string, string | number> = {}) {
  const cards: Record<string, string | number> = {
    ...{
      NAXIS1: WIDTH,
      NAXIS2: HEIGHT,
      CTYPE1: `RA---${projection}`,
      CTYPE2: `DEC--${projection}`,
    },
    ...{ CRVAL1: 0, CRVAL2: 0, CRPIX1: 60.5, CRPIX2: 30.5, CDELT1: -step, CDELT2: step, ...more },
  };
  const reading = readWcs({
    text: (keyword) => cards[keyword]?.toString(),
    number: (keyword) => (typeof cards[keyword] === 'number' ? cards[keyword] : undefined),
  });
  if (reading.kind !== 'celestial') throw new Error('No WCS');
  return reading.wcs;
}

const small = wcsOf('TAN', 0.001);
const boxOf = async (region: Region, wcs = small) =>
  (await pixelsIn(region, wcs, [WIDTH, HEIGHT]))?.flat();
const pairs = (...numbers: number[]) =>
  numbers.flatMap((ra, index): SkyPoint[] => (index % 2 ? [] : [[ra, numbers[index + 1]]]));

it.each<[string, Region, number[] | undefined]>([
  ['a circle that ends on borders of pixels', circleRegion([0, 0], 0.01), [51, 70, 21, 40]],
  ['a circle that reaches into the next', circleRegion([0, 0], 0.0101), [50, 71, 20, 41]],
  ['a point', circleRegion([0.0002, 0.0002], 0), [60, 60, 31, 31]],
  ['a circle that dips in by 2 pixels', circleRegion([0, 0.048], 0.02), [52, 69, 59, 60]],
  ['a circle that misses a corner', circleRegion([0.068, 0.038], 0.01), undefined],
  ['a huge circle whose edge crosses', circleRegion([80, 0], 80), [1, 60, 1, 60]],
  ['a circle around it all', circleRegion([100, 40], 179), [1, 120, 1, 60]],
  ['a circle on the far side', circleRegion([180, 0], 0.01), undefined],
  ['a range across RA 0', rangeRegion(359.99, 0.015, -0.002, 0.003), [56, 70, 29, 33]],
  ['a thin band around the sky', rangeRegion(0, 360, 0.0011, 0.0012), [1, 120, 32, 32]],
  ['a triangle', polygonRegion(pairs(0, 0, 0.01, 0, 0, 0.02)), [51, 60, 31, 50]],
  ['it, wound the other way', polygonRegion(pairs(0, 0.02, 0.01, 0, 0, 0)), [51, 60, 31, 50]],
  ['a triangle around it all', polygonRegion(pairs(-70, -50, 70, -50, 0, 60)), [1, 120, 1, 60]],
  ['a triangle opposite', polygonRegion(pairs(110, -50, 250, -50, 180, 60)), undefined],
  ['a notch around it', polygonRegion(pairs(-1, 1, 0, -1, 1, 1, 0, -2)), undefined],
])('finds the pixels of %s', async (_, region, box) => {
  expect(await boxOf(region)).toEqual(box);
});

it.each([
  ['TAN', wcsOf('TAN', 1.1, { CROTA2: 30, CRVAL2: 80 })],
  ['SIN', wcsOf('SIN', 2.2)],
  ['ZEA', wcsOf('ZEA', 4, { CRVAL2: -90 })],
  ['CAR', wcsOf('CAR', 3)],
  ['CAR past the poles', wcsOf('CAR', 3, { CDELT2: 3.05, CRVAL1: 180 })],
  ['AIT', wcsOf('AIT', 2.8)],
  ['MOL', wcsOf('MOL', 2.8, { CRPIX1: 20 })],
  ['HPX', wcsOf('HPX', 3)],
  ['SIP', wcsOf('TAN-SIP', 0.5, { A_ORDER: 3, B_ORDER: 3, A_3_0: -2e-5, B_1_1: 2e-3 })],
])('holds every pixel of a region, in %s', async (_, wcs) => {
  const pixels = Array.from({ length: WIDTH * HEIGHT }, (_, index) => {
    const [x, y] = [1 + (index % WIDTH), 1 + Math.floor(index / WIDTH)];
    return { x, y, point: wcs.toSky(x, y) };
  });
  const degrees = (min: number, max: number) =>
    fc.integer({ min: 97 * min, max: 97 * max }).map((count) => count / 97);
  const place = fc.tuple(degrees(0, 360), degrees(-90, 90));
  const regions = fc.oneof(
    fc.tuple(place, degrees(0, 120)).map(([centre, radius]) => circleRegion(centre, radius)),
    fc
      .tuple(place, place)
      .map(([[west, a], [width, b]]) => rangeRegion(west, width, Math.min(a, b), Math.max(a, b))),
    fc.tuple(place, place, place).map(polygonRegion),
  );
  await fc.assert(
    fc.asyncProperty(regions, async (region) => {
      const [left, right, bottom, top] = (await boxOf(region, wcs)) ?? [0, 0, 0, 0];
      const missed = pixels.filter(
        ({ x, y, point }) =>
          (x < left || x > right || y < bottom || y > top) && point && region.contains(point),
      );
      expect(missed).toEqual([]);
    }),
    { seed: 18, numRuns: 12 },
  );
});
