import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { cellText, isNumeric } from '../site/format';
import { asItsCellsShow, axisOf, isWrittenInHours, remarkOnNegatives } from './angles';
import { asClock, isClock } from './clocks';
import { readComparison } from './comparison';
import { containing } from './patterns';
import { splitOutsideQuotes, valueIn } from './quoting';
import { endsOf, readRange } from './ranges';
import { missesAmong, whyMisspelled } from './spelling';
import { allOf, anyOf, IS_NOT_NULL, IS_NULL, not, type Sign, type Test } from './test';
import { equalTo, readEquality, readWords } from './words';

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
/** `4,5,6` has neither a decimal comma nor marks for thousands. */
const TIGHT_LIST = /^(?!\d{1,3}(,\d{3})+$)\d+(,\d+){2,}$/;
/** Before a sign that is no part of another, or at "and". */
const BETWEEN_TESTS =
  /\s*(?:&&|,|\s(?:and|&)\s)\s*(?=[<>!=≤≥≠]|(?:is|not) )|\s+(?=[<>!=≤≥≠])|(?<=\d)(?=[<>])/gi;

/** What is typed above a column of the grid: tests that must all hold, and alternatives between `|`. */
export function readFilter(
  typed: string,
  described: ColumnInfo,
  cells: readonly Cell[] = [],
): Filter {
  const column = asItsCellsShow(described, cells);
  const text = column.type === 'text' ? withOwnSignsQuoted(typed, cells) : typed;
  // In text, a comma or an "or" may be a part of what is looked for.
  const betweenAlternatives =
    column.type === 'text' ? /\|+/g : TIGHT_LIST.test(text) ? /,/g : /\|+|\sor\s|,\s+(?=[\d.+-])/gi;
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
    const dropsEmpty = /!|<>|≠/.test(text) && !/null|empty|nan/i.test(text) && cells.includes(null);
    const meetsNegatives = /[<>≤≥]/.test(text) && cells.some((cell) => Number(cell) < 0);
    return {
      matches: (cell) => matches(cell === 'NaN' && isNumeric(column) ? null : cell),
      remark:
        [
          remark ?? (meetsNegatives && remarkOnNegatives(column)),
          dropsEmpty && 'Empty cells are left out too. Add | null to keep them.',
        ]
          .filter(Boolean)
          .join(' ') || undefined,
    };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

/** Signs belong to a text that a cell has just so, such as `<none>` or `Quenching at z < 1`. */
function withOwnSignsQuoted(typed: string, cells: readonly Cell[]): string {
  const [, sign = '', rest = ''] = /^(!=|=|!)? ?([^"]*)$/.exec(typed) ?? [];
  const isOwn =
    /[<>=!|]|\.\./.test(rest) && /\p{L}/u.test(rest) && cells.some(containing(rest).matches);
  return isOwn ? `${sign}"${rest}"` : typed;
}

function readTest(text: string, column: ColumnInfo, cells: readonly Cell[]): Test {
  if (NULL.test(text)) return IS_NULL;
  if (NOT_NULL.test(text)) return IS_NOT_NULL;
  const [written, sign] = Object.entries(SIGNS).find(([mark]) => text.startsWith(mark)) ?? [];
  if (written && sign) return readSigned(sign, text.slice(written.length).trim(), column, cells);
  if (text.startsWith('!')) {
    const test = not(readTest(text.slice(1).trim(), column, cells));
    return {
      ...test,
      remark: test.remark?.replace('also finds', 'also leaves out').replace('With =', 'With !='),
    };
  }

  const [low = '', high, ...more] = endsOf(text);
  if (high !== undefined && more.length === 0) {
    for (const end of [low, high]) requireClock(end, column, cells);
    return readRange(low, high, column);
  }
  const holdsOneValue = !/\[\]|point|circle|polygon/.test(column.type);
  const isAngle = axisOf(column) !== undefined && isClock(text);
  if (holdsOneValue && (column.type !== 'text' || isAngle))
    return readComparison(column, '=', valueIn(text));
  return text.startsWith('"') ? containing(valueIn(text)) : readWords(valueIn(text), cells);
}

function readSigned(
  sign: Sign | '<>',
  text: string,
  column: ColumnInfo,
  cells: readonly Cell[],
): Test {
  const isEquality = sign === '=' || sign === '<>';
  if (!isEquality || /^\d\d?$/.test(text)) requireClock(text, column, cells);
  if (!isEquality || column.type !== 'text') return readComparison(column, sign, valueIn(text));
  const test = (text.startsWith('"') ? equalTo : readEquality)(valueIn(text), column, cells);
  return sign === '=' ? test : not(test);
}

/** A column of times of day is not to be compared as numbers, or letter by letter. */
function requireClock(text: string, column: ColumnInfo, cells: readonly Cell[]): void {
  const holdsClocks =
    !isWrittenInHours(column) && !axisOf(column) && isClock(cellText(cells.find(Boolean) ?? null));
  if (holdsClocks && !isClock(asClock(text)))
    throw new Error(`Write a time of day like ${/^\d\d?$/.test(text) ? text : 22}:00.`);
}
