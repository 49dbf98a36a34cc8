import { readLoneAngle } from '@almagest/sky';
import type { ColumnInfo } from '../../contract';
import { allOf, comparing, type Key, type Sign, type Test } from './test';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Far below a milliarcsecond, and short enough to read in a query. */
const ANGLE_DIGITS = 9;

/** The digits of a plain number as they were typed, so that a 64-bit id keeps them all. */
export function readNumber(typed: string): string | undefined {
  const text = typed.replace(/[−–]/g, '-').replace(/^\+/, '');
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? text : undefined;
}

/** NaN for text that is no number, and NaN passes no comparison. */
export function numberKey(text: string): Key {
  if (/^-?\d{16,}$/.test(text)) return BigInt(text);
  return text.trim() === '' ? NaN : Number(text);
}

export function compareNumber(sign: Sign, digits: string): Test {
  return comparing(sign, digits, digits, numberKey);
}

/** A number, or for a column of angles also sexagesimal text. */
export function readNumberTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const digits = readNumber(typed);
  if (digits !== undefined) return compareNumber(sign, digits);
  const angle = readAngle(column, typed);
  if (angle) return compareAngle(sign, angle);
  const advice = /^[+-]?\d+,\d+$/.test(typed)
    ? ' Write a decimal point, and no comma between thousands.'
    : '';
  throw new Error(`${column.name} needs a number, not “${typed}”.${advice}`);
}

interface Angle {
  /** In the column's unit, as is `step`. */
  readonly value: number;
  /** What the last digit that was typed is worth. */
  readonly step: number;
}

function readAngle({ name, unit = '', ucd = '' }: ColumnInfo, typed: string): Angle | undefined {
  const isRa = /pos.eq.ra/i.test(ucd) || /(^|_)ra($|_|j?\d{4}|deg)|^right_?asc/i.test(name);
  const isDec = /pos.eq.dec/i.test(ucd) || /(^|_)de(c|cl)?($|_|j?\d{4}|deg)|^declin/i.test(name);
  const inHours = /^(h|hr|hours?|hourangle)$/i.test(unit);
  const inDegrees = unit ? /^deg(rees?)?$/i.test(unit) : isRa || isDec;
  if (!inHours && !inDegrees) return undefined;

  const angle = readLoneAngle(typed, isRa || inHours ? 'ra' : 'dec');
  const scale = inHours ? 15 : 1;
  return angle && { value: angle.degrees / scale, step: angle.step / scale };
}

/** Hardly any stored angle equals a typed one, so equality means that it rounds to it. */
function compareAngle(sign: Sign, { value, step }: Angle): Test {
  const compare = (how: Sign, bound: number): Test =>
    compareNumber(how, String(Number(bound.toFixed(ANGLE_DIGITS))));
  return sign === '='
    ? allOf([compare('>=', value - step / 2), compare('<', value + step / 2)])
    : compare(sign, value);
}
