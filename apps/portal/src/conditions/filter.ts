import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { cellText, isNumeric } from '../site/format';
import { isCircular, sizeOf } from './angles';
import { isClock } from './clocks';
import { readComparison } from './comparison';
import { missesAmong, whyMisspelled } from './spelling';
import { allOf, anyOf, IS_NOT_NULL, IS_NULL, not, type Sign, type Test } from './test';
import { fitting } from './texts';
import { containing, readWords } from './words';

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
export function readFilter(text: string, column: ColumnInfo, cells: readonly Cell[] = []): Filter {
  // In text, a comma or an "or" may be a part of what is looked for.
  const betweenAlternatives = column.type === 'text' ? /\|+/g : /\|+|\sor\s|,\s+(?=[\d.+-])/gi;
  try {
    const {
      matches,
      remark,
      texts = [],
    } = anyOf(
      splitOutsideQuotes(text, betweenAlternatives).map((alternative) =>
        allOf(
          splitOutsideQuotes(alternative, BETWEEN_TESTS).map((one) => readTest(one, column, cells)),
        ),
      ),
    );
    const present = new Set(texts.length > 0 ? cells.map(cellText) : []);
    const problem = whyMisspelled(column, missesAmong(column, texts, present));
    if (problem) return { problem };
    return {
      matches: (cell) => matches(cell === 'NaN' && isNumeric(column) ? null : cell),
      remark,
    };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

function readTest(text: string, column: ColumnInfo, cells: readonly Cell[]): Test {
  if (NULL.test(text)) return IS_NULL;
  if (NOT_NULL.test(text)) return IS_NOT_NULL;
  const [written, sign] = Object.entries(SIGNS).find(([mark]) => text.startsWith(mark)) ?? [];
  if (written && sign) return readSigned(sign, text.slice(written.length).trim(), column);
  if (text.startsWith('!')) return not(readTest(text.slice(1).trim(), column, cells));

  const [low = '', high, ...more] = endsOf(text);
  if (high !== undefined && more.length === 0) return readRange(low, high, column);
  const holdsOneValue = !/\[\]|point|circle|polygon/.test(column.type);
  if (holdsOneValue && column.type !== 'text') return readComparison(column, '=', valueIn(text));
  return text.startsWith('"') ? containing(valueIn(text)) : readWords(valueIn(text), cells);
}

function readSigned(sign: Sign | '<>', text: string, column: ColumnInfo): Test {
  const isPattern = column.type === 'text' && /^(?!")(?=.*[^*\s]).*\*/.test(text);
  if (isPattern && sign === '=') return fitting(text);
  if (isPattern && sign === '<>') return not(fitting(text));
  return readComparison(column, sign, valueIn(text));
}

/** The ends of `1..2`, and of `10:00-12:00`. */
export function endsOf(range: string): string[] {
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
  if (!(sizeOf(column, low) > sizeOf(column, high))) return allOf(ends);
  if (isCircular(column, low)) return anyOf(ends);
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
