import { readLoneAngle } from '@almagest/sky';
import type { ColumnInfo } from '../../contract';
import { cellText } from '../site/format';
import { compareNumber, readNumber } from './numbers';
import { comparing, textLiteral, type Sign, type Test } from './test';

/** Text is compared letter by letter, unless it is to be above or below a number or an angle. */
export function readTextTest({ name }: ColumnInfo, sign: Sign, typed: string): Test {
  const asText = comparing(sign, typed, textLiteral(typed), (text) => text.toLowerCase());
  if (sign === '=') return asText;
  const digits = readNumber(typed);
  if (digits !== undefined) return compareAsNumbers(name, sign, digits);
  if (Number.isNaN(angleKey(typed)))
    return { ...asText, remark: `${name} holds text, which is compared letter by letter.` };
  return {
    matches: comparing(sign, typed, '', angleKey).matches,
    toAdql(column) {
      if (/^\d\d[: ]/.test(typed)) return asText.toAdql(column);
      throw new Error(
        `${name} holds text, in which a search cannot compare angles. Use a column of degrees.`,
      );
    },
    remark: `${name} holds text, so write the value just as its cells do.`,
  };
}

/** Hours are read like degrees, which keeps their order. */
function angleKey(text: string): number {
  return readLoneAngle(text.replace('h', ':'), 'dec')?.degrees ?? NaN;
}

function compareAsNumbers(name: string, sign: Sign, digits: string): Test {
  const { matches, toAdql } = compareNumber(sign, digits);
  return {
    matches,
    // A cast of anything but a number would fail the whole query.
    toAdql: (column) =>
      toAdql(
        `CASE WHEN LTRIM(TRIM(${column}), '0123456789.eE+-') = '' AND LTRIM(${column}, ' .eE+-') <> '' THEN CAST(${column} AS DOUBLE PRECISION) END`,
      ),
    remark: `${name} holds text. Its numbers are compared as numbers, and other rows are left out.`,
  };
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
