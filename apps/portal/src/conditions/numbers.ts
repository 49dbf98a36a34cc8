import type { ColumnInfo } from '../../contract';
import { boundAt, readAngle, type Angle } from './angles';
import { allOf, comparing, type Key, type Sign, type Test } from './test';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const ADVICE: readonly (readonly [mistake: RegExp, advice: string])[] = [
  [/^[+-]?\d+,\d+$/, 'Write a decimal point, and no comma between thousands.'],
  [/^[\d.]+ ?[-–] ?[\d.]+$/, 'Write a range like 1..2.'],
  [/10 ?(\^|\*\*)/, 'Write a power of ten like 3e15.'],
];
const WITH_UNIT = /^[+-]?[\d.]+ ?[a-zµμÅ'"′″%][a-z/]*$/i;

/** The spellings of one unit. */
const UNITS: readonly (readonly string[])[] = [
  ['s', 'sec', 'second', 'seconds'],
  ['d', 'day', 'days'],
  ['yr', 'year', 'years'],
  ['arcsec', '"', '″'],
  ['arcmin', "'", '′'],
  ['um', 'µm', 'μm', 'micron', 'microns'],
];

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

function withoutUnit(typed: string, unit: string): string {
  const spellings = UNITS.find((alike) => alike.includes(unit)) ?? [unit];
  const rests = spellings
    .filter((spelling) => spelling && typed.endsWith(spelling))
    .map((spelling) => typed.slice(0, -spelling.length).trim());
  return rests.find((rest) => readNumber(rest) !== undefined) ?? typed;
}

/** A number, perhaps with the column's own unit, or for a column of angles also sexagesimal text. */
export function readNumberTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const digits = readNumber(withoutUnit(typed, column.unit ?? ''));
  if (digits !== undefined) return compareNumber(sign, digits);
  const angle = readAngle(column, typed);
  if (angle) return compareAngle(sign, angle);
  throw new Error(
    `${column.name} needs a number, not “${typed}”. ${adviceOn(typed, column)}`.trim(),
  );
}

function adviceOn(typed: string, { unit }: ColumnInfo): string {
  if (WITH_UNIT.test(typed))
    return unit ? `Give it in ${unit}.` : 'The table states no unit for it, so leave the unit out.';
  return ADVICE.find(([mistake]) => mistake.test(typed))?.[1] ?? '';
}

/** Hardly any stored angle equals a typed one, so equality means that it rounds to it. */
function compareAngle(sign: Sign, { value, step }: Angle): Test {
  const compare = (how: Sign, bound: number): Test =>
    compareNumber(how, String(boundAt(how, bound)));
  return sign === '='
    ? allOf([compare('>=', value - step / 2), compare('<', value + step / 2)])
    : compare(sign, value);
}
