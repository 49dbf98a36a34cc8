import type { ColumnInfo } from '../../contract';
import { boundAt, fullCircleOf, isCircular, isWrittenInHours, sizeOf } from './angles';
import { asClock, isClock } from './clocks';
import { readComparison } from './comparison';
import { splitOutsideQuotes, valueIn } from './quoting';
import { allOf, anyOf, IS_NOT_NULL, type Sign, type Test } from './test';

/** The ends of `1..2`, `1 to 2`, `4-8h` and `10:00-12:00`. */
export function endsOf(range: string): string[] {
  const [, ...numbers] =
    /^([\d.:+−-]+h?) to ([\d.:+−-]+h?)$/.exec(range) ??
    /^([\d.]+h?) ?[-–] ?([\d.]+h)$/.exec(range) ??
    [];
  if (numbers.length > 0) return numbers;
  const clocks = range.split(/[-–]/).map((end) => end.trim());
  return clocks.length === 2 && clocks.every(isClock)
    ? clocks
    : splitOutsideQuotes(range, /\.\.+/g);
}

/** In `22..4h` and `4:30..8`, the hours hold for both ends. */
function inUnitOf(other: string, end: string, column: ColumnInfo): string {
  const isInHours = isWrittenInHours(column) && /^[+−-]?\d\d?(\.\d*)? ?[h:]/i.test(other);
  return isInHours && /^[+-]?[\d.]+$/.test(end) && Math.abs(Number(end)) <= 24 ? `${end}h` : end;
}

export function readRange(first: string, last: string, column: ColumnInfo): Test {
  const spelled = (end: string): string => (column.type === 'text' ? asClock(end) : end);
  const [low, high] = [
    spelled(inUnitOf(last, first, column)),
    spelled(inUnitOf(first, last, column)),
  ];
  const ends = [
    readComparison(column, '>=', valueIn(low)),
    readComparison(column, '<=', valueIn(high)),
  ];
  const [from, to] = [sizeOf(column, low), sizeOf(column, high)];
  const circle = fullCircleOf(column);
  if (circle !== undefined && Number.isFinite(from + to)) return readArc(from, to, circle, column);
  if (!(from > to)) return allOf(ends);
  if (isCircular(column, low)) return anyOf(ends);
  throw new Error(`Write the lower end first: ${high}..${low}.`);
}

/** The longitudes from one eastwards to another. -10 is 350, whether it is typed or stored. */
function readArc(from: number, to: number, circle: number, column: ColumnInfo): Test {
  if (to - from >= circle) return IS_NOT_NULL;
  const wrapped = (angle: number): number => ((angle % circle) + circle) % circle;
  const start = wrapped(from);
  const end = start + wrapped(to - from);
  const unit = column.type === 'text' ? 'd' : '';
  const bound = (sign: Sign, angle: number): Test =>
    readComparison(column, sign, `${boundAt(sign, angle)}${unit}`);
  // Tables store longitudes from minus half a circle to a whole one.
  const pieces = [0, circle, 2 * circle]
    .filter((turn) => end - turn >= -circle / 2)
    .map((turn) =>
      allOf([
        ...(start - turn > -circle / 2 ? [bound('>=', start - turn)] : []),
        ...(end - turn < circle ? [bound('<=', end - turn)] : []),
      ]),
    );
  // A bound's own remark is about negative longitudes, which are provided for.
  return { ...anyOf(pieces), remark: undefined };
}
