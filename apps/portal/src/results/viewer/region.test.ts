import type { Wcs } from '@almagest/sky';
import { compassAt, describeCompass, wcsOf } from './orientation';
import { drawn, NO_REGION, readRegion } from './region';

/** Pixels of 1″, with east to the left unless it is changed. */
const KEYWORDS = {
  NAXIS: 2,
  NAXIS1: 101,
  NAXIS2: 101,
  CTYPE1: 'RA---TAN',
  CTYPE2: 'DEC--TAN',
  CRPIX1: 51,
  CRPIX2: 51,
  CRVAL1: 0,
  CRVAL2: 0,
  CDELT1: -1 / 3600,
  CDELT2: 1 / 3600,
};

const wcsWith = (changes = {}) => wcsOf({ wcsKeywords: { ...KEYWORDS, ...changes } }) as Wcs;

it.each([
  [{}, 'North is up, and east is left'],
  [{ CDELT1: 1 / 3600 }, 'North is up, and east is right'],
  // CROTA2 turns the axes, so that north lies anticlockwise by it where east is left.
  [{ CROTA2: 30 }, 'North is 30° left of up, and east is 120° left of up'],
  // The pole is 10 pixels to the right of the middle.
  [{ CRVAL2: 90, CRPIX1: 61 }, 'North is right, and east is up'],
])('tells the directions for %j', (changes, words) => {
  const compass = compassAt(wcsWith(changes), [51, 51]);
  expect(compass && describeCompass(compass)).toBe(words);
});

it.each([
  [{ CTYPE1: 'WAVE', CTYPE2: 'LINEAR' }, 'no world coordinates'],
  [{ CRVAL1: 'soon' }, "CRVAL1 = 'SOON' is not a number"],
])('says why %j gives no positions', (changes, cause) => expect(wcsWith(changes)).toContain(cause));

it('fills in a box that is dragged across RA 0, and gives its corners', () => {
  const fields = drawn({ ...NO_REGION, shape: 'box' }, [33, 51], [69, 87], wcsWith());
  expect(fields).toMatchObject({ centre: '0.00000 0.00500', width: '36', height: '36' });
  const corners = readRegion(fields, [0, 0.005], wcsWith())
    .parameters.POLYGON.split(' ')
    .map(Number);
  expect(corners).toEqual(
    [0.005, 0, 359.995, 0, 359.995, 0.01, 0.005, 0.01].map((angle) => expect.closeTo(angle, 7)),
  );
});

it('fills in a circle from its centre', () => {
  expect(drawn(NO_REGION, [15, 51], [18, 55], wcsWith())).toMatchObject({
    centre: '0.01000 0.00000',
    radius: '5',
  });
});

it('reads a typed circle, and says what is wrong with one', () => {
  const read = (radius: string) => readRegion({ ...NO_REGION, radius }, [15, 0.5], wcsWith());
  expect(read("3'").parameters).toEqual({ CIRCLE: '15 0.5 0.05' });
  expect(() => read('-3')).toThrow('The radius must be a number above 0');
});
