import { readStcs } from './stcs';

const TRIANGLE = {
  kind: 'polygon',
  corners: [
    [359.9, -1],
    [0.1, -1],
    [0, 0.001],
  ],
};
const CIRCLE = { kind: 'circle', centre: [10, 20], radius: 0.5 };

it.each([
  ['Polygon ICRS 359.9 -1 0.1 -1 0 1e-3', [TRIANGLE]],
  ['POLYGON 359.9 -1.0 .1 -1 +0 1E-3', [TRIANGLE]],
  ['circle FK5 J2000 GEOCENTER 10 20 0.5', [CIRCLE]],
  ['CIRCLE ICRS 10 20 0.5  POLYGON ICRS 359.9 -1 0.1 -1 0 0.001', [CIRCLE, TRIANGLE]],
  ['Union ICRS (Circle 10 20 0.5 Polygon 359.9 -1 0.1 -1 0 0.001)', [CIRCLE, TRIANGLE]],
])('reads %s', (text, shapes) => expect(readStcs(text)).toEqual(shapes));

// From astropy's SkyCoord.
it.each([
  ['Circle GALACTIC 0 0 1', 266.40499, -28.93617],
  ['Union GALACTIC (Circle 0 0 1)', 266.40499, -28.93617],
  ['Circle FK4 B1950 0 0 1', 0.64068, 0.27841],
])('converts %s to ICRS', (text, ra, dec) => {
  expect(readStcs(text)).toEqual([
    { kind: 'circle', centre: [expect.closeTo(ra, 4), expect.closeTo(dec, 4)], radius: 1 },
  ]);
});

it.each([
  'Circle ICRS 10 20',
  'Polygon ICRS 1 2 3 4 5 6 7',
  'Circle MARS_C 10 20 1',
  'Not (Circle ICRS 10 20 1)',
  'Intersection ICRS (Circle 10 20 1 Circle 10 21 1)',
  'Union ICRS (Circle 10 20 1 Ellipse 1 2 3 4 5)',
  'Circle ICRS 10 20 1 unit arcsec',
])('draws nothing for %s', (text) => expect(readStcs(text)).toEqual([]));
