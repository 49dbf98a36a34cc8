import { cutLine, isLayoutLine } from '@almagest/formats';
import { withoutErrors } from '@almagest/sky';
import { kindOf, plain } from './angle-cells';
import { withAnglesJoined, withNamesJoined } from './angle-runs';
import { LineError } from './line-error';

/** A line of a list that is neither blank nor drawn. */
export interface Row {
  readonly line: number;
  readonly text: string;
  readonly isComment: boolean;
}

export interface Cut {
  /** A space stands for any white space. */
  readonly separator: string;
  readonly cells: readonly string[];
}

/** A table with some thousand columns stays below this. */
const MAX_LINE_LENGTH = 50_000;
/** A cell with line breaks can take this many lines. */
const MAX_LINES_OF_ROW = 10;
const OPEN_QUOTE = /(?:^|[,;\t]) *"[^"]*(?:""[^"]*)*$/;
/** JPL Horizons puts rows of stars, `$$SOE` and `$$EOE` around an ephemeris. */
const EMPTY = /^[\s,;|"*-]*$|^\$\$[SE]OE\s*$/;
const LATEX_RULE = /^\s*(\\(hline|(top|mid|bottom)rule|(start|end)data)\s*)+$|^\s*\\(begin|end)\{/;
/** In DS9's region files, such a line holds for the regions below it. */
const REGION_SETTING =
  /^(global \w+=|(fk[45]|icrs|[bj]\d{4}|galactic|ecliptic|image|physical)\s*$)/i;

/** Both coordinates in three parts, and then one of the usual equinoxes. */
const STARLIST_LINE =
  /\d[ :]+\d\d?[ :]+\d[\d.]* +[+-]?\d+[ :]+\d\d?[ :]+\d[\d.]* +[BJ]?(1950|2000)(\.0*)?( |$)/;

export function* rowsOf(lines: readonly string[]): Generator<Row> {
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const first = lines[index] ?? '';
    if (EMPTY.test(first) || isLayoutLine(first) || LATEX_RULE.test(first)) continue;
    // A spreadsheet quotes a comment that holds its separator.
    const [mark] = /^\s*(#+|\/\/|%|"# )/.exec(first) ?? [];
    if (mark !== undefined || REGION_SETTING.test(first)) {
      yield { line, text: first.slice(mark?.length), isComment: true };
      continue;
    }
    const more = first.length <= MAX_LINE_LENGTH ? linesOfOpenCell(lines, index) : 0;
    const text = lines.slice(index, index + more + 1).join(' ');
    yield { line, text, isComment: false };
    index += more;
  }
}

/** How many more lines a quoted cell takes. A stray quote takes none, and spoils its own line alone. */
function linesOfOpenCell(lines: readonly string[], index: number): number {
  if (!OPEN_QUOTE.test(lines[index] ?? '')) return 0;
  const following = lines.slice(index + 1, index + MAX_LINES_OF_ROW);
  const closing = following.findIndex((line) => line.includes('"'));
  return /^[^"]*[^",;\t]"([,;\t]|$)/.test(following[closing] ?? '') ? closing + 1 : 0;
}

/** Cuts a row at the separator of its list if it has that, and else at the likeliest that it has. */
export function cutRow(written: string, usual?: string): Cut {
  if (written.length > MAX_LINE_LENGTH)
    throw new LineError(`It is longer than the limit of ${MAX_LINE_LENGTH} characters.`);
  const text = written.replace(/[│┃║]/g, '|');
  const separator = separatorOf(text, usual);
  if (separator === ' ') return { separator, cells: wordsOf(text) };
  const cells = cutLine(
    separator === '&'
      ? text
          .replace(/\\\\\s*$/, '')
          .replace(/--(?=\d)/g, '-')
          .replaceAll('~', ' ')
      : text,
    separator,
  );
  if (!cells) throw new LineError('A quote is not closed, or text follows its end.');
  return { separator, cells: cells.map(withoutSpreadsheetMarks) };
}

/**
 * For a list whose header begins with a label. `16 02 09.5 -10 09` is then the object 16, and not
 * an RA of 16 hours, if only that fills the header's columns.
 */
export function cutAfterNumber(text: string, cut: Cut, width: number): Cut {
  const [, number, rest = ''] = /^\s*([1-9]\d*) (.*)/.exec(text) ?? [];
  if (!number || cut.separator !== ' ' || kindOf(cut.cells[0]) !== 'sexagesimal') return cut;
  const cells = [number, ...wordsOf(rest)];
  const fits = cells.length === width && kindOf(cells[2]) === 'sexagesimal';
  return fits ? { ...cut, cells } : cut;
}

function separatorOf(text: string, usual: string | undefined): string {
  // A quote within a value is the mark for arcseconds.
  const bare = text.replace(/(?<=^|[,;\t| ])"[^"]*"/g, '""');
  if (usual && usual !== ' ' && bare.includes(usual) && (usual !== ',' || !hasDecimalCommas(bare)))
    return usual;
  const inner = bare.trim().replace(/\s#\s.*/, '');
  if (/ & .* & /.test(inner)) return '&';
  // Starlists are lined up with tabs and spaces alike.
  const isPadding =
    inner.includes('\t') &&
    (/,\s*\t/.test(inner) || STARLIST_LINE.test(inner.slice(0, 200).replaceAll('\t', ' ')));
  const found = [...(isPadding ? [] : ['\t']), ';', '|'].find((mark) => inner.includes(mark));
  return found ?? (inner.includes(',') && !hasDecimalCommas(inner) ? ',' : ' ');
}

/** As in `Mirach 17,433 35,62` and `Mirach;17,43;35,6`. */
function hasDecimalCommas(text: string): boolean {
  return (
    !/\.\d|\D,|,\D|,\d+,/.test(text) &&
    /\d,\d+\s+[+−-]?[\d:]+,\d|\d\s+[+−-]\d|\d; ?[+−-]?\d/.test(text)
  );
}

/** `="007"` and `'+35:37:14` are how a spreadsheet is told to keep text. */
function withoutSpreadsheetMarks(cell: string): string {
  return cell.replace(/^="(.*)"$|^'(.*)'$|^'(?=[+\d-])/, '$1$2');
}

/** Within `12:30:49.4+12:23:28`. */
const JOINED_DEC = /(?<= \d\d?:\d\d:\d\d\.\d{1,9})(?=[+-]\d\d:\d\d:\d\d)/;

/** Wide gaps show where `18 00 30  -23 26` begins, and that a number after it is not its seconds. */
const SET_APART =
  /(?<= {2})((?:\d\d ){1,2}\d\d(?:\.\d{1,9})?) {1,9}([+−-]\d\d \d\d)(?= {3}| {0,2}$| {1,2}\p{L})/u;

/** The words of a text, with those of each angle joined. */
export function wordsOf(text: string): readonly string[] {
  const words: string[] = [];
  const bare = withoutErrors(text.replace(/\s#\s.*/, ''))
    .replace(JOINED_DEC, ' ')
    .replace(SET_APART, '"$1" "$2"');
  for (const word of cutLine(bare, ' ') ?? []) {
    const last = words.at(-1);
    if (last !== undefined && continues(plain(last), plain(word)))
      words[words.length - 1] = /^.$/.test(last) ? last + word : `${last} ${word}`;
    else words.push(word);
  }
  return withAnglesJoined(withNamesJoined(words));
}

/** As `09m` continues `01h`, a number continues its sign, and `deg` its number. */
function continues(last: string, word: string): boolean {
  if (/^[+-]$/.test(last)) return /^\d\d?(?![\d.])/.test(word);
  if (/^(deg|°)$/.test(word)) return /^[+-]?[\d.]+$/.test(last);
  return /^[+-]?\d.{0,12}[hd°m']$|^\d[hd°]$/.test(last) && /^[\d.,]+[ms'"]$/.test(word);
}
