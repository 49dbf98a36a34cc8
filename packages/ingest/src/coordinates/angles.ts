import { readSexagesimal } from '@almagest/formats';
import { degreesPer, readNumber, type Axis, type PositionUnit, type SkyPoint } from '@almagest/sky';

/** Telescopes report a little more than 90° when they point past the pole. */
const MAX_LATITUDE = 91;

/** What programs write for a value that they lack. Others, such as -999, are off the sphere anyway. */
const SENTINEL = /^-99(\.9+)?$/;

/** These are possible coordinates, so they stand for "unknown" only if both have them. */
const SMALL_SENTINEL = /^-(1|9(\.9+)?)$/;

/** In degrees, from sexagesimal text or from a plain number in the given unit. */
export function readAngle(text: string, axis: Axis, unit: PositionUnit): number | undefined {
  const number = readNumber(text);
  if (number !== undefined) return number * degreesPer(unit, axis);
  return readSexagesimal(inPlainMarks(text), axis);
}

/** People and programs mark the parts of an angle with what looks right, such as a raised h. */
function inPlainMarks(text: string): string {
  return text
    .replace(/[ʰᵐˢ]/g, (mark) => mark.normalize('NFKC'))
    .replaceAll('_', ':')
    .replace('º', '°')
    .replace("''", '"');
}

/** Parts a text with both coordinates: before the second's sign, at a comma, or else after half of its words. */
export function splitPosition(text: string): [ra: string, dec: string] {
  const marked = text.slice(1).search(/[,;+−-]/) + 1;
  if (marked > 0)
    return [text.slice(0, marked).trim(), text.slice(marked).replace(/^[,;]/, '').trim()];
  const words = text.split(/\s+/);
  const half = words.length / 2;
  return Number.isInteger(half)
    ? [words.slice(0, half).join(' '), words.slice(half).join(' ')]
    : ['', ''];
}

/** Marks the first part of a sexagesimal right ascension as degrees. */
export function markedAsDegrees(text: string): string {
  return text.replace(/^(\+?\d+)[: ]/, '$1d');
}

/** The place with these coordinates in degrees, unless they are off the sphere or stand for "unknown". */
export function placeAt(longitude?: number, latitude?: number): SkyPoint | undefined {
  if (longitude === undefined || latitude === undefined) return undefined;
  const isOnSphere = Math.abs(longitude) <= 360 && Math.abs(latitude) <= MAX_LATITUDE;
  if (!isOnSphere || (longitude < 0 && SENTINEL.test(String(longitude)))) return undefined;
  if (longitude === latitude && SMALL_SENTINEL.test(String(longitude))) return undefined;
  return [longitude < 0 ? longitude + 360 : longitude, latitude];
}
