import { readPosition } from './position';

// Expected values are astropy's.
it.each([
  ['238.0 27.6', 238, 27.6],
  [' 238,\u00a0−27.6 J2000', 238, -27.6],
  ['238d +27.6°', 238, 27.6],
  ['15:52:00 +27:36:00', 238, 27.6],
  ['15 52 00 27 36 00', 238, 27.6],
  ['15 52 +27 36', 238, 27.6],
  ['238d00m 27d36m', 238, 27.6],
  ['05h35m17.3s -00d23m28s', 83.8220833, -0.3911111],
  ['5h 35m 17.3s, − 0° 23′ 28″', 83.8220833, -0.3911111],
  ['J053517.3-002328', 83.8220833, -0.3911111],
  ['44.5 50.1 gal', 238.056445, 27.664615],
  ['l=44.5, b=50.1', 238.056445, 27.664615],
  ['G0-0.5', 266.893865, -29.195809],
])('reads %s', (text, ra, dec) => {
  expect(readPosition(text)).toEqual([expect.closeTo(ra, 4), expect.closeTo(dec, 4)]);
});

it.each(['M 31', '3C 273', '47 Tuc', 'GJ 1214', '2MASS J05351730-0023280'])(
  'takes %s for a name',
  (text) => {
    expect(readPosition(text)).toBeUndefined();
  },
);

it.each(['10 95', '361 0', '25:00:00 +10:00:00', '12:61:00 +10:00:00', '12 30 45', '12'])(
  'refuses %s',
  (text) => {
    expect(() => readPosition(text)).toThrow(/must be|Write a position/);
  },
);
