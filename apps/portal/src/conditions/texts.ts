import type { ColumnInfo } from '../../contract';
import { cellText } from '../site/format';
import { axisOf, degreesIn } from './angles';
import { compareNumber, readNumber } from './numbers';
import { comparing, textLiteral, type Sign, type Test } from './test';

/** Text is compared letter by letter, unless it is to be above or below a number or an angle. */
export function readTextTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const { name } = column;
  if (sign === '=')
    return { ...comparing(sign, typed, textLiteral(typed), String), texts: [typed] };
  const isAngle = !Number.isNaN(degreesIn(column, typed));
  const digits = readNumber(typed);
  if (axisOf(column) && !isAngle) throw new Error(`${name} needs an angle, not “${typed}”.`);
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

/** Text with these pieces in this order, in any letter case. An empty first or last piece leaves that end open. */
export function madeOf(pieces: readonly string[]): Test {
  const [first = '', ...rest] = pieces.map((piece) => piece.toLowerCase());
  const last = rest.pop() ?? '';
  return {
    matches(cell) {
      const text = cellText(cell).toLowerCase();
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
      return `${name} ILIKE ${textLiteral(escaped.join('%'))}${escapes ? " ESCAPE '!'" : ''}`;
    },
  };
}

/** Whether a cell is one of these names, whatever its spaces, hyphen and leading zeros: `NGC 891` is `NGC0891`. */
export function isNamed(names: readonly string[]): Test['matches'] {
  const bare = (name: string): string =>
    name.toLowerCase().replace(/\s|(?<=[a-z])-(?=\d)|(?<![\d.])0+(?=\d)/g, '');
  const wanted = new Set(names.map(bare));
  return (cell) => cell !== null && wanted.has(bare(cellText(cell)));
}
