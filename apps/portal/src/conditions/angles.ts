import { readLoneAngle, type WrittenAngle } from '@almagest/sky';
import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { isClock } from './clocks';
import type { Sign } from './test';

export interface Angle {
  /** In the column's unit, as is `step`. */
  readonly value: number;
  /** What the last digit that was typed is worth. */
  readonly step: number;
}

/** A step is far below a milliarcsecond, and leaves a number short enough to read in a query. */
const STEPS_PER_DEGREE = 1e9;

const SAMPLE_CELLS = 50;
const HOURS = /^(h|hr|hours?|hourangle)$/i;

/** Which equatorial coordinate a column holds, by its UCD or its name. */
export function axisOf({ name, ucd = '' }: ColumnInfo): 'ra' | 'dec' | undefined {
  if (/^pos.eq.ra/i.test(ucd) || /(^|_)ra($|_|j?\d{4}|deg|str)|^right_?asc/i.test(name))
    return 'ra';
  const isDec =
    /^pos.eq.dec/i.test(ucd) || /(^|_)de(c|cl)?($|_|j?\d{4}|deg|str)|^declin/i.test(name);
  return isDec ? 'dec' : undefined;
}

/** A column of text whose cells are marked as angles, such as `00h42m26s`, is a coordinate whatever its name. */
export function asItsCellsShow(column: ColumnInfo, cells: readonly Cell[]): ColumnInfo {
  if (column.type !== 'text' || axisOf(column) || isWrittenInHours(column)) return column;
  const sample = cells.filter(Boolean).slice(0, SAMPLE_CELLS).map(String);
  const mostlyLike = (start: RegExp): boolean =>
    2 * sample.filter((text) => start.test(text) && readLoneAngle(text, 'ra')).length >
    sample.length;
  if (mostlyLike(/^\d\d?[hʰ] ?\d/)) return { ...column, ucd: 'pos.eq.ra' };
  return mostlyLike(/^[+−-]?\d+[d°] ?\d|^[+−-]\d\d[: ]\d/)
    ? { ...column, ucd: 'pos.eq.dec' }
    : column;
}

/** Like a right ascension, an hour angle and a sidereal time are written in hours. */
export function isWrittenInHours(column: ColumnInfo): boolean {
  const { name, ucd = '' } = column;
  return (
    axisOf(column) === 'ra' ||
    /^pos\.eq\.ha/i.test(ucd) ||
    /(^|_)(ha|hour_?ang(le)?|l[am]?st)($|_)/i.test(name)
  );
}

/** For a column of numbers. Undefined if it holds no angles, or the text is none. */
export function readAngle(column: ColumnInfo, typed: string): Angle | undefined {
  const { unit = '' } = column;
  const inHours = HOURS.test(unit);
  const inDegrees = unit ? /^deg(rees?)?$/i.test(unit) : axisOf(column) !== undefined;
  if (!inHours && !inDegrees) return undefined;
  const angle = readLoneAngle(typed, isWrittenInHours(column) || inHours ? 'ra' : 'dec');
  const scale = inHours ? 15 : 1;
  return angle && { value: angle.degrees / scale, step: angle.step / scale };
}

/** Rounds so that a row at that very angle passes `<=` and `>=`, and fails `<` and `>`. */
export function boundAt(sign: Sign, angle: number): number {
  // An angle that has no more digits keeps its value, whatever error its arithmetic left.
  const steps = Number((angle * STEPS_PER_DEGREE).toFixed(3));
  return (sign === '>=' || sign === '<' ? Math.floor(steps) : Math.ceil(steps)) / STEPS_PER_DEGREE;
}

/** For a column of text: the degrees of a cell, or of a typed value. NaN if it is no angle. */
export function degreesIn(column: ColumnInfo, text: string): number {
  // Two spellings of one angle may differ in a double's last digit.
  return Math.round((angleIn(column, text)?.degrees ?? NaN) * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
}

export function angleIn(column: ColumnInfo, text: string): WrittenAngle | undefined {
  return readLoneAngle(text, isWrittenInHours(column) || /\dh/.test(text) ? 'ra' : 'dec');
}

/** A typed number or angle, for telling which of two is larger. NaN for other text. */
export function sizeOf(column: ColumnInfo, typed: string): number {
  if (column.type === 'text' && (axisOf(column) || isClock(typed))) return degreesIn(column, typed);
  const number = Number(typed.replace('−', '-'));
  return Number.isNaN(number) ? (readAngle(column, typed)?.value ?? NaN) : number;
}

/** For a column of longitudes: 360, or 24 if it is in hours. */
export function fullCircleOf(column: ColumnInfo): number | undefined {
  const { name, ucd = '', unit = '' } = column;
  const isLongitude =
    /^pos\.(galactic|ecliptic|supergalactic)\.lon$/i.test(ucd.split(';')[0] ?? '') ||
    /^([ge]|gal_?|ecl_?)lon$|^lii$/i.test(name);
  // An error or an offset of RA has its name, and may well be negative.
  const isRa = axisOf(column) === 'ra' && !/err|off|pm|rate|delta|corr|^d_|^e_/i.test(name);
  if (!isLongitude && !isRa) return undefined;
  if (HOURS.test(unit) && column.type !== 'text') return 24;
  return column.type === 'text' || /^(deg(rees?)?)?$/i.test(unit) ? 360 : undefined;
}

/** For a column that has longitudes below zero, which `<` and `>` take as they are. */
export function remarkOnNegatives(column: ColumnInfo): string | undefined {
  return fullCircleOf(column) === undefined
    ? undefined
    : `${column.name} has values below zero, which are compared as they are stored. A range counts −10° as 350°.`;
}

/** Longitudes and times of day begin again at zero, so a range may pass through it. */
export function isCircular(column: ColumnInfo, typed: string): boolean {
  if (fullCircleOf(column) !== undefined) return true;
  return column.type === 'text' && !axisOf(column) && isClock(typed);
}
