import fc from 'fast-check';
import { readCoordinates, readPosition } from './position';
import { PositionError } from './position-error';

// Expected values are astropy's, from SkyCoord(…).icrs.
const SPELLINGS: [ra: number, dec: number, texts: string[]][] = [
  [
    238,
    27.6,
    [
      ...['238.0 27.6', '238,27.6', '238.0+27.6', '238d +27.6°', '2.38e2\t2.76e1', '238 27.6 2000'],
      ...['238.0 deg, 27.6 deg', '[238.0, 27.6]', '"238.0 27.6"', '238.0 27.6 fk5'],
      ...['RA=238.0 Dec=27.6', 'Dec: 27.6, RA: 238', 'ra 238 dec 27.6', 'RAJ2000=238 DEJ2000=27.6'],
      ...['(238.0, 27.6) (J2000)', '(α, δ) = (238.0°, 27.6°)', 'RA, Dec (ICRS): 238.0, 27.6.'],
      ...['238.0 27.6 ICRS J2016.0', '238.0 27.6 (epoch 2016.0)', 'RA = 238°.0 and Dec = 27.°6'],
      ...['15:52:00 +27:36:00', '15 52 00 27 36 00', '15 52 +27 36', '15:52 27:36'],
      ...['15:52:00 27.6', '15 52 00 +27.6', '15 52 00.0 27.6', '15h52m +27.6', '238.0 27:36:00'],
      ...['238d00m 27d36m', '238:00:00 +27:36:00', '15.86666667h 27.6', '155200.0 +273600'],
      ...['15ʰ52ᵐ00ˢ.0 +27°36′00″.0', "15h52m00s 27º36'00''", '15 52 00,27 36 00'],
      ...['238,0 27,6', '238,0; 27,6', '238, 27,6', '15:52:00,0 +27:36:00,0', 'RA=238,0 Dec=27,6'],
      ...['SDSS J155200.00+273600.0', 'J155200+273600', '155200+273600', 'SDSSJ1552+2736'],
      'R.A. (J2000) = 15h 52m 00s, Decl. (J2000) = +27° 36’ 00”',
      String.raw`$\alpha_{2000} = 15^{\rm h}52^{\rm m}00\fs0$, $\delta_{2000} = +27^\circ36^\prime00\farcs0$`,
      String.raw`15:52:00.0 & $+$27:36:00 \\`,
      ...['238.0 ± 0.01, 27.6 +/- 0.01', '(238.0±0.1, 27.6±0.1)', '238.00(1) +27.60(12)'],
      ...['15:52:00.0 (±0.1s) +27:36:00 (±2")', '15H52M00S +27D36M00S'],
      `R.A. = 15h52m00s.00, Decl. = +27o36'00".0 (equinox 2000.0)`,
      'fk5; circle(15:52:00.000,+27:36:00.00,10.0") # color=red',
      '<SkyCoord (ICRS): (ra, dec) in deg (238., 27.6)>',
    ],
  ],
  [
    238,
    -27.6,
    [' 238,\u00a0−27.6 J2000', '15:52:00 –27:36:00', '238 - 27.6', '15 52 00 $-$27 36 00'],
  ],
  [
    83.822083,
    -0.391111,
    [
      '05h35m17.3s -00d23m28s',
      '5h 35m 17.3s, − 0° 23′ 28″',
      'J053517.3-002328',
      '2MASS J05351730-0023280',
    ],
  ],
  [
    10.684708,
    41.26875,
    [
      'ICRS coord. (ep=J2000) : 00 42 44.330 +41 16 07.50 (Infrared) [ ~ ~ ~ ] C 2006AJ....131.1163S',
      'FK5 coord. (ep=J2000 eq=2000) : 00 42 44.330 +41 16 07.50 [ 80 80 0 ]',
      'Equatorial (J2000) 00h42m44.330s, +41d16m07.50s',
    ],
  ],
  [
    238.056445,
    27.664615,
    [
      ...['44.5 50.1 gal', 'l=44.5, b=50.1', '(l, b) = (44.5°, 50.1°)', 'SNR G44.5+50.1'],
      ...['Gal coord. (ep=J2000) : 044.5 +50.1', 'galactic 44:30:00 +50:06:00'],
    ],
  ],
  [266.893865, -29.195809, ['G0-0.5']],
  [265.010474, -29.948718, ['l=-1.5 b=0.5']],
  [
    238.51735,
    27.453569,
    ['238 27.6 B1950', '15 52 00 +27 36 00 1950.0', 'FK4 (ep=B1950 eq=1950) 238 27.6'],
  ],
  [238.258562, 27.526507, ['238 27.6 FK5 J1975', '238 27.6 equinox J1975']],
  [13.203378, 61.969809, ['44.5 50.1 ecliptic']],
  [290.290101, 21.095309, ['PSR B1919+21']],
  [237.777485, 27.501974, ['4.15 rad 0.48 rad']],
];

it.each(SPELLINGS.flatMap(([ra, dec, texts]) => texts.map((text) => [text, ra, dec] as const)))(
  'reads %s',
  (text, ra, dec) => {
    expect(readPosition(text)?.position).toEqual([expect.closeTo(ra, 4), expect.closeTo(dec, 4)]);
  },
);

it.each([
  ...['M 31', '3C 273', '47 Tuc', 'GJ 1214', 'NGC 2000', 'HD 1950', 'BD+20 307', '51 Peg b'],
  ...['G29-38', 'L 98-59', '1H 0707-495', 'PKS 1934-638', 'IRAS 00400+4059', 'B2 1215+30'],
  ...['0218+35', '0047-28', '1830-211'],
  ...[
    'alpha Cen',
    'δ Cep',
    'b Cen',
    'SN 1987A',
    '2024 YR4',
    '4 And',
    'Gaia DR3 4472832130942575872',
  ],
])('takes %s for a name', (text) => {
  expect(readPosition(text)).toBeUndefined();
});

it.each([
  ['10 95', 'second coordinate must be'],
  ['361 0', 'first coordinate must be'],
  ['-10 20', 'first coordinate must be'],
  ['25:00:00 +10:00:00', 'first coordinate must be'],
  ['12:61:00 +10:00:00', 'below 60'],
  ['20:30:00 M15', 'more than a position'],
  ['12', 'second coordinate is missing'],
  ['12:30:45', 'where the second coordinate begins'],
  ['15 52 00 27.6', 'where the second coordinate begins'],
  ['17.4 35 2', '3 numbers'],
  ['0218 +35', 'hours and minutes, or degrees'],
  ['0218.5 +35.2', 'hours and minutes, or degrees'],
  ['238,5 27', '3 numbers'],
  ['238,0,27,6', '4 values'],
  ['15h 30s +27d', 'Write a position'],
  ['15:52.5:10 +27:36:00', 'Write a position'],
  ['15.52.00 +27.36.00 ', 'Write a position'],
  ['+27d36m 15h52m', 'in hours'],
  ['238.0 27.6 or so', 'more than a position'],
  ['15:52:00.0 S27:36:00', 'in place of N or S'],
  ['15:52:00 27:36:00S', 'in place of N or S'],
  ['15h52m00s 27d36m00 S', 'in place of N or S'],
  ['RA=238.0', 'only a part'],
  ['238.0 27.6 J2016', 'epoch or an equinox'],
  ['238.0 27.6 FK4 J2000', 'does not go with'],
  ['238.0 27.6 gal fk5', 'two frames'],
  ['RA=238 Dec=27 gal', 'not galactic'],
  ['238.0 27.6 apparent', 'depends on its date'],
  ['image; circle(100,50,3)', 'pixels'],
])('refuses %s', (text, cause) => {
  expect(() => readPosition(text)).toThrow(cause);
});

it('says how far from a name its object can be', () => {
  // One minute of time is 15′ cos(Dec), and the other side of the box is 1′.
  expect(60 * (readPosition('J1552+2736')?.uncertainty ?? 0)).toBeCloseTo(13.4, 0);
  expect(3600 * (readPosition('SDSS J155200.00+273600.0')?.uncertainty ?? 1)).toBeLessThan(0.2);
  expect(3600 * (readPosition('1RXS J160929.1-210524 b')?.uncertainty ?? 0)).toBeCloseTo(30, 0);
  expect(readPosition('238 27.6')?.uncertainty).toBeUndefined();
});

it('follows the unit of a column, unless a value has its own', () => {
  expect(readCoordinates('15,5', '27,6', { unit: 'hours' }).position).toEqual([232.5, 27.6]);
  expect(readCoordinates('15.5°', '27.6', { unit: 'hours' }).position).toEqual([15.5, 27.6]);
  expect(readCoordinates('15:30:00', '27.6', { unit: 'degrees' }).position).toEqual([15.5, 27.6]);
});

it('answers any text with a place on the sphere, a name or a cause', () => {
  const pieces = fc.constantFrom(
    ...'0 1 27 238 .5 , ; : + - h d m s ° J B RA= Dec= ( gal'.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
      try {
        const [ra, dec] = readPosition(parts.join(''))?.position ?? [0, 0];
        return ra >= 0 && ra < 360 && Math.abs(dec) <= 90;
      } catch (error) {
        return error instanceof PositionError;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
