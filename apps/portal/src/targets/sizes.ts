import { inPlainCharacters, readNumber } from '@almagest/sky';

/** How many of each make a degree. */
export const UNITS: Readonly<Record<string, number>> = { arcsec: 3600, arcmin: 60, deg: 1 };

const MARKS: Readonly<Record<string, string>> = { '"': 'arcsec', "'": 'arcmin', '°': 'deg' };

/** A radius, width or height in degrees. A unit that is typed with it counts before the chosen one. */
export function readSize(typed: string, unit: string, what: string): number {
  const [, digits = '', own = unit] =
    /^(.*?) ?(?:(["'°]|arcsec|arcmin|deg)[a-z]*)?$/.exec(inPlainCharacters(typed)) ?? [];
  // 1,500 may have a mark for thousands.
  const isDecimalComma = !/^[1-9]\d*,\d{3}$/.test(digits);
  const number = readNumber(isDecimalComma ? digits.replace(',', '.') : digits) ?? NaN;
  // Short enough to read in a query.
  const size = Number((number / (UNITS[MARKS[own] ?? own] ?? NaN)).toPrecision(9));
  if (!(size > 0 && size <= 180))
    throw new Error(`The ${what} must be a number above 0, and at most 180°.`);
  return size;
}
