import { inPlainCharacters, readNumber } from '@almagest/sky';

/** How many of each make a degree. */
export const UNITS: Readonly<Record<string, number>> = { arcsec: 3600, arcmin: 60, deg: 1 };

const MARKS: Readonly<Record<string, string>> = { '"': 'arcsec', "'": 'arcmin', '°': 'deg' };

/** A size as it was typed: its number, and its own unit if it has one. */
export function partsOfSize(typed: string): [digits: string, unit: string | undefined] {
  const [, digits = '', unit] =
    /^(.*?) ?(?:(["'°]|arcsec|arcmin|deg)[a-z]*)?$/.exec(inPlainCharacters(typed)) ?? [];
  return [digits, unit && (MARKS[unit] ?? unit)];
}

/** A radius, width or height in degrees. A unit that is typed with it counts before the chosen one. */
export function readSize(typed: string, unit: string, what: string): number {
  const [digits, own = unit] = partsOfSize(typed);
  // 1,500 may have a mark for thousands.
  const isDecimalComma = !/^[1-9]\d*,\d{3}$/.test(digits);
  const number = readNumber(isDecimalComma ? digits.replace(',', '.') : digits) ?? NaN;
  // Short enough to read in a query.
  const size = Number((number / (UNITS[own] ?? NaN)).toPrecision(9));
  if (!(size > 0 && size <= 180))
    throw new Error(`The ${what} must be a number above 0, and at most 180°.`);
  return size;
}
