import { readSexagesimal } from '@almagest/formats/values';
import type { SkyPoint } from '../sphere';

/** How a pair of plain numbers gives a position. With `hours`, the second is still in degrees. */
export const POSITION_UNITS = ['degrees', 'hours', 'radians'] as const;
export type PositionUnit = (typeof POSITION_UNITS)[number];

export type Axis = 'ra' | 'dec';

/** Telescopes report a little more than 90° when they point past the pole. */
const MAX_LATITUDE = 91;

/** What programs write for a value that they lack. Others, such as -999, are off the sphere anyway. */
const SENTINEL = /^-99(\.9+)?$/;

/** These are possible coordinates, so they stand for "unknown" only if both have them. */
const SMALL_SENTINEL = /^-(1|9(\.9+)?)$/;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function readNumber(text: string): number | undefined {
  return NUMBER.test(text) ? Number(text) : undefined;
}

export function degreesPer(unit: PositionUnit, axis: Axis): number {
  if (unit === 'radians') return 180 / Math.PI;
  return unit === 'hours' && axis === 'ra' ? 15 : 1;
}

/** The unit that a file's word for it means, such as `rad`, `h` or `Degrees`. */
export function unitNamed(word: string): PositionUnit | undefined {
  if (/^(deg|degs|degrees?|°)$/i.test(word)) return 'degrees';
  if (/^(h|hrs?|hours?|hourangle)$/i.test(word)) return 'hours';
  return /^(rad|radians?)$/i.test(word) ? 'radians' : undefined;
}

/** The units that a comment or a description mentions. Of `h`, only one that stands in brackets counts. */
export function unitsMentioned(text: string): PositionUnit[] {
  const words = text.match(/(?<=[[(] ?)h(?= ?[\])])|(?<![a-z])[a-z]{2,9}(?![a-z])/gi) ?? [];
  return [...new Set(words.flatMap((word) => unitNamed(word) ?? []))];
}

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

/** Whether a sexagesimal right ascension is in degrees, since it begins with three digits or passes 24. */
export function showsDegrees(text: string): boolean {
  const [, whole = ''] = /^\+?(\d{2,3})[: ][0-5]/.exec(text) ?? [];
  return (whole.length === 3 || Number(whole) > 24) && Number(whole) < 360;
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
