import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { cellText, isNumeric } from '../site/format';
import { axisOf, sizeOf } from './angles';
import { readComparison } from './comparison';
import { requireSpelling } from './spelling';
import { allOf, anyOf, IS_NOT_NULL, IS_NULL, not, type Sign, type Test } from './test';
import { isNamed, madeOf } from './texts';

export type Filter =
  | { readonly matches: (cell: Cell) => boolean; readonly remark?: string | undefined }
  | { readonly problem: string };

const SIGNS: Readonly<Record<string, Sign | '<>'>> = {
  '<=': '<=',
  '=<': '<=',
  '≤': '<=',
  '>=': '>=',
  '=>': '>=',
  '≥': '>=',
  '<>': '<>',
  '!=': '<>',
  '≠': '<>',
  '==': '=',
  '=': '=',
  '<': '<',
  '>': '>',
};

const NULL = /^(?:is |==? ?)?(?:null|empty|nan)$/i;
const NOT_NULL = /^(?:(?:is )?not |(?:!=?|<>|≠) ?)(?:null|empty|nan)$/i;
/** Before a sign that is no part of another, or at "and". */
const BETWEEN_TESTS =
  /\s*(?:&&|,|\s(?:and|&)\s)\s*(?=[<>!=≤≥≠]|(?:is|not) )|\s+(?=[<>!=≤≥≠])|(?<=\d)(?=[<>])/gi;

/** What is typed above a column of the grid: tests that must all hold, and alternatives between `|`. */
export function readFilter(
  text: string,
  column: ColumnInfo,
  cells: () => readonly Cell[] = () => [],
): Filter {
  // In text, a comma or an "or" may be a part of what is looked for.
  const betweenAlternatives = column.type === 'text' ? /\|+/g : /\|+|\sor\s|,\s+(?=[\d.+-])/gi;
  try {
    const {
      matches,
      remark,
      texts = [],
    } = anyOf(
      splitOutsideQuotes(text, betweenAlternatives).map((alternative) =>
        allOf(splitOutsideQuotes(alternative, BETWEEN_TESTS).map((one) => readTest(one, column))),
      ),
    );
    if (texts.length > 0) requireSpelling(column, texts, new Set(cells().map(cellText)));
    return {
      matches: (cell) => matches(cell === 'NaN' && isNumeric(column) ? null : cell),
      remark,
    };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

function readTest(text: string, column: ColumnInfo): Test {
  if (NULL.test(text)) return IS_NULL;
  if (NOT_NULL.test(text)) return IS_NOT_NULL;
  const [written, sign] = Object.entries(SIGNS).find(([mark]) => text.startsWith(mark)) ?? [];
  if (written && sign) return readComparison(column, sign, valueIn(text.slice(written.length)));
  if (text.startsWith('!')) return not(readTest(text.slice(1).trim(), column));

  const [low = '', high, ...more] = splitOutsideQuotes(text, /\.\.+/g);
  if (high !== undefined && more.length === 0) return readRange(low, high, column);
  const holdsOneValue = !/\[\]|point|circle|polygon/.test(column.type);
  if (holdsOneValue && column.type !== 'text') return readComparison(column, '=', valueIn(text));
  const contains = madeOf(['', valueIn(text), '']);
  if (text.startsWith('"')) return contains;
  if (/[*%]/.test(text) && /[^*%\s]/.test(text))
    return anyOf([contains, madeOf(text.split(/[*%]/))]);
  return anyOf([contains, { ...contains, matches: isNamed(text.split(',')) }]);
}

export function readRange(low: string, high: string, column: ColumnInfo): Test {
  const ends = [
    readComparison(column, '>=', valueIn(low)),
    readComparison(column, '<=', valueIn(high)),
  ];
  if (!(sizeOf(column, low) > sizeOf(column, high))) return allOf(ends);
  // A range of right ascensions may pass through zero.
  if (axisOf(column) === 'ra') return anyOf(ends);
  throw new Error(`Write the lower end first: ${high}..${low}.`);
}

function valueIn(text: string): string {
  const value = text.trim().replace(/^"(.*)"$/, '$1');
  if (!value) throw new Error('A value is missing.');
  return value;
}

function splitOutsideQuotes(text: string, separator: RegExp): string[] {
  const masked = text.replace(/"[^"]*"/g, (quoted) => '_'.repeat(quoted.length));
  const parts: string[] = [];
  let start = 0;
  for (const { index, 0: mark } of masked.matchAll(separator)) {
    if (index > 0 || mark.trim()) parts.push(text.slice(start, index));
    start = index + mark.length;
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}
