import type { ColumnInfo } from '../../contract';
import { fullCircleOf, isCircular, sizeOf } from './angles';
import { isClock } from './clocks';
import { readComparison } from './comparison';
import { splitOutsideQuotes, valueIn } from './quoting';
import { allOf, anyOf, type Test } from './test';

/** The ends of `1..2`, `1 to 2` and `10:00-12:00`. */
export function endsOf(range: string): string[] {
  const [, ...numbers] = /^([\d.:+−-]+) to ([\d.:+−-]+)$/.exec(range) ?? [];
  if (numbers.length > 0) return numbers;
  const clocks = range.split(/[-–]/).map((end) => end.trim());
  return clocks.length === 2 && clocks.every(isClock)
    ? clocks
    : splitOutsideQuotes(range, /\.\.+/g);
}

export function readRange(low: string, high: string, column: ColumnInfo): Test {
  const ends = [
    readComparison(column, '>=', valueIn(low)),
    readComparison(column, '<=', valueIn(high)),
  ];
  const [from, to] = [sizeOf(column, low), sizeOf(column, high)];
  if (from > to) {
    if (isCircular(column, low)) return anyOf(ends);
    throw new Error(`Write the lower end first: ${high}..${low}.`);
  }
  const circle = fullCircleOf(column);
  if (circle === undefined || !(from < 0 || to > circle)) return allOf(ends);
  // A longitude of -10 is 350. The range as it was typed counts too, since some tables store it so.
  const turn = from < 0 ? circle : -circle;
  const unit = column.type === 'text' ? 'd' : '';
  const turned = (sign: '>=' | '<=', end: number): Test =>
    readComparison(column, sign, `${Number((end + turn).toFixed(9))}${unit}`);
  const beyond =
    from < 0 ? [turned('>=', from), ...(to < 0 ? [turned('<=', to)] : [])] : [turned('<=', to)];
  // Each end's own remark is about negative longitudes, which are provided for.
  return { ...anyOf([allOf(ends), allOf(beyond)]), remark: undefined };
}
