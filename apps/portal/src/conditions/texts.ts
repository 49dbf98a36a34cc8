import type { ColumnInfo } from '../../contract';
import { cellText } from '../site/format';
import { axisOf, degreesIn } from './angles';
import { atClock, isClock } from './clocks';
import { compareNumber, readNumber } from './numbers';
import { bareName } from './spelling';
import { comparing, textLiteral, type Sign, type Test } from './test';

/** Text is compared letter by letter, unless it is to be above or below a number or an angle. */
export function readTextTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const { name } = column;
  if (sign === '=' && isClock(typed)) return atClock(typed);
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
      toAdql: (written) => toAdql(`LOWER(${written})`),
      remark: `${name} holds text, which is compared letter by letter.`,
    };
  }
  // Times of day have a fixed width and no sign, so their text is in their order.
  const clock = typed.replace(/^\d:/, '0$&');
  const { matches, toAdql } = comparing(sign, typed, textLiteral(clock), (text) =>
    degreesIn(column, text),
  );
  return {
    matches,
    toAdql(written) {
      if (/^\d\d:/.test(clock)) return toAdql(written);
      throw new Error(
        `${name} holds text. To compare it with a time of day, write that like 09:30.`,
      );
    },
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

/** Text with these pieces in this order. An empty first or last piece leaves that end open. */
export function madeOf(pieces: readonly string[], { keepsCase = false } = {}): Test {
  const fold = keepsCase ? String : lowerCase;
  const [first = '', ...rest] = pieces.map(fold);
  const last = rest.pop() ?? '';
  return {
    matches(cell) {
      const text = fold(cellText(cell));
      let end = first.length;
      for (const piece of rest) {
        const found = text.indexOf(piece, end);
        if (found < 0) return false;
        end = found + piece.length;
      }
      return cell !== null && text.startsWith(first) && text.slice(end).endsWith(last);
    },
    toAdql(name) {
      const escapes = pieces.some((piece) => /[%_]/.test(piece));
      const escaped = pieces.map((piece) => (escapes ? piece.replace(/[%_!]/g, '!$&') : piece));
      return `${name} ${keepsCase ? 'LIKE' : 'ILIKE'} ${textLiteral(escaped.join('%'))}${escapes ? " ESCAPE '!'" : ''}`;
    },
  };
}

/** A pattern in which `*` and `%` stand for anything, and letter case counts. */
export function fitting(pattern: string): Test {
  const pieces = pattern.split(/[*%]/);
  if (pieces.length < 2) throw new Error(`A pattern has a * for the rest, as in ${pattern}*.`);
  return madeOf(pieces, { keepsCase: true });
}

/** Whether a cell is one of these names, in any spelling. */
export function isNamed(names: readonly string[]): Test['matches'] {
  const wanted = new Set(names.map(bareName));
  return (cell) => cell !== null && wanted.has(bareName(cellText(cell)));
}
