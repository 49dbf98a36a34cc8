import { readRegion } from './regions';

it.each([
  ['circle 230.0 +45.0 0.5', "CIRCLE('ICRS', 230, 45, 0.5)"],
  ['Box 77.28, -8.748, 1, .5;', "BOX('ICRS', 77.28, -8.748, 1, 0.5)"],
  ['polygon 359 -1  1 -1 0 1e0', "POLYGON('ICRS', 359, -1, 1, -1, 0, 1)"],
])('reads %s', (text, adql) => {
  expect(readRegion(text)).toBe(adql);
});

it.each([
  ['230 45 0.5', 'pos must be'],
  ['circle 230 45', 'pos must be'],
  ['circle 15:20:00 45 1', 'pos must be'],
  ['circle 0x10 45 1', 'pos must be'],
  ['circle 230,5 45,5 1', 'pos must be'],
  ['polygon 1 2 3 4 5 6 7', 'pos must be'],
  ['polygon 1 2 3 4 5 96', 'A declination in pos must be from -90 to 90 degrees, not 96.'],
  ['circle 400 0 1', 'A right ascension'],
  ['box 1 2 -3 4', 'A width or height'],
])('refuses %s', (text, message) => {
  expect(() => readRegion(text)).toThrow(message);
});
