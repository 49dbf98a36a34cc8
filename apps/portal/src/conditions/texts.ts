import type { ColumnInfo } from '../../contract';
import { cellText } from '../site/format';
import { angleIn, axisOf, degreesIn } from './angles';
import { asClock, atClock, isClock } from './clocks';
import { compareNumber, readNumber } from './numbers';
import { comparing, textLiteral, type Sign, type Test } from './test';

/** Text is compared letter by letter, unless it is to be above or below a number or an angle. */
export function readTextTest(column: ColumnInfo, sign: Sign, written: string): Test {
  const { name } = column;
  const typed = sign === '=' ? written : asClock(written);
  if (sign === '=' && isClock(typed))
    return axisOf(column) ? atAngle(column, typed) : atClock(typed);
  if (sign === '=')
    return { ...comparing(sign, typed, textLiteral(typed), String), texts: [typed] };
  const isAngle = !Number.isNaN(degreesIn(column, typed));
  const digits = readNumber(typed);
  if (axisOf(column) && !isAngle) throw new Error(`${name} needs an angle, not “${typed}”.`);
  if (axisOf(column) === 'ra' && Number(digits) > 0 && Number(digits) <= 24)
    throw new Error(`Write ${typed}h for hours, or ${typed}d for degrees.`);
  if (digits !== undefined && !axisOf(column)) return compareAsNumbers(name, sign, digits);
  if (!isAngle) {
    const { matches, toAdql } = comparing(sign, typed, textLiteral(typed.toLowerCase()), lowerCase);
    return {
      matches,
      toAdql: (adql) => toAdql(`LOWER(${adql})`),
      remark: `${name} holds text, which is compared letter by letter. “${typed}” comes before any longer text that begins with it.`,
    };
  }
  // Times of day have a fixed width and no sign, so their text is in their order.
  const clock = typed.replace(/^\d:/, '0$&');
  const { matches, toAdql } = comparing(sign, typed, textLiteral(clock), (text) =>
    degreesIn(column, text),
  );
  return {
    matches,
    needsClocks: true,
    toAdql(adql) {
      if (/^\d\d:/.test(clock)) return toAdql(adql);
      throw new Error(
        `${name} holds text, which a search can compare only with a time of day such as 09:30. For an angle, filter the result.`,
      );
    },
  };
}

/** Like a time of day, it stands for all of its last minute or second, however the cells mark their parts. */
function atAngle(column: ColumnInfo, typed: string): Test {
  const { degrees = NaN, step = NaN } = angleIn(column, typed) ?? {};
  return {
    ...atClock(typed),
    // The small addition keeps rounding errors from the edges.
    matches: (cell) =>
      Math.floor(((angleIn(column, cellText(cell))?.degrees ?? NaN) - degrees) / step + 1e-6) === 0,
  };
}

function lowerCase(text: string): string {
  return text.toLowerCase();
}

function compareAsNumbers(name: string, sign: Sign, digits: string): Test {
  const { matches, toAdql } = compareNumber(sign, digits);
  return {
    matches,
    toAdql: (column) =>
      toAdql(`CASE WHEN ${holdsNumber(column)} THEN CAST(${column} AS DOUBLE PRECISION) END`),
    remark: `${name} holds text. Its numbers are compared as numbers, and other rows are left out.`,
  };
}

/** A cast of anything else would fail the whole query, and ADQL has no regular expressions. */
function holdsNumber(column: string): string {
  const digits = "'0123456789'";
  const unsigned = `LTRIM(TRIM(${column}), '+-')`;
  const afterDecimals = `LTRIM(LTRIM(LTRIM(${unsigned}, ${digits}), '.'), ${digits})`;
  const exponent = `UPPER(RTRIM(${afterDecimals}, ${digits})) IN ('E', 'E+', 'E-') AND RTRIM(${column}, ${digits}) <> ${column}`;
  return `LTRIM(${unsigned}, '.') <> LTRIM(LTRIM(${unsigned}, '.'), ${digits}) AND (${afterDecimals} = '' OR ${exponent})`;
}
