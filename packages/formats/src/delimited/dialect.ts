import { FormatError } from '../input/incoming-table';
import type { Dialect } from './records';
import { RecordSplitter, type Punctuation } from './splitter';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 200;

/** A comment, a blank line, or Excel's hint at the delimiter. */
const REMARK = /^\s*("?#|sep=.$|$)/i;

/** How well a delimiter explains the start of a file. */
interface Reading extends Dialect {
  readonly columns: number;
  /** The share of rows that have that many columns. */
  readonly agreement: number;
}

/** Finds the delimiter, and the header below any title, comments or blank lines. */
export function sniffDialect(head: string): Dialect {
  const lines = head.split(/\r\n|\n|\r/);
  const start = Math.max(
    0,
    lines.findIndex((line) => !REMARK.test(line)),
  );
  const sample = lines.slice(start, start + SAMPLE_ROWS);
  const best = DELIMITERS.map((delimiter) => readAs(sample, delimiter))
    .filter(({ columns }) => columns > 1)
    // On a tie the earlier delimiter wins: decimal commas are as regular as the semicolons around them.
    .reduce<Reading | undefined>((a, b) => (a && a.agreement >= b.agreement ? a : b), undefined);
  if (!best && isSpaced(sample)) {
    throw new FormatError(
      'Its columns are separated by spaces alone. Save it with commas or tabs between them.',
    );
  }
  if (!best) return { delimiter: ',', quoted: true, skippedLines: start };

  const skippedLines = start + best.skippedLines;
  const above = lines[skippedLines - 1] ?? '';
  // numpy writes the header as a comment.
  const commentedHeader =
    above.startsWith('#') &&
    split([above], best)[0]?.length === best.columns &&
    hasNumbers(split([lines[skippedLines] ?? ''], best)[0]);
  return {
    delimiter: best.delimiter,
    quoted: best.quoted,
    skippedLines: skippedLines - Number(commentedHeader),
  };
}

/** Dates and sexagesimal angles count too: no header has them. */
export function hasNumbers(cells: readonly string[] = []): boolean {
  return cells.some((cell) => /^\s*[+-]?\d[\d.,:/+ -]*([eT][\d.:+-]+Z?)?\s*$/.test(cell));
}

function isSpaced(lines: readonly string[]): boolean {
  const rows = lines.slice(1).filter((line) => line.trim() !== '');
  const decimals = (line: string): number =>
    line.split(' ').filter((word) => /^[+-]?\d+\.\d/.test(word)).length;
  return rows.length > 0 && rows.every((line) => decimals(line) > 1);
}

/** The first line above the header that is neither blank nor a comment. */
export function titleOf(head: string, { skippedLines }: Dialect): string | undefined {
  return head.split(/\r\n|\n|\r/, skippedLines).find((line) => !REMARK.test(line));
}

function readAs(lines: readonly string[], delimiter: string): Reading {
  const quoted =
    delimiter !== '\t' ||
    lines.every(hasCleanQuotes) ||
    lines.some((line) => /(^|\t)"[^\t"]*$/.test(line));
  const rows = split(lines, { delimiter, quoted });
  const filled = (row: readonly string[]): number =>
    row.filter((cell) => cell.trim() !== '').length;
  const widths = rows.filter((row) => filled(row) > 0).map((row) => row.length);
  const frequency = (width: number): number => widths.filter((other) => other === width).length;
  const columns = widths.reduce(
    (a, b) => (frequency(b) > frequency(a) || (frequency(b) === frequency(a) && a === 1) ? b : a),
    widths[0] ?? 0,
  );

  // A title is one cell, perhaps padded with delimiters by a spreadsheet, or a sentence with commas.
  const isHeader = (row: readonly string[], index: number): boolean => {
    if (row.length >= columns)
      return filled(row) > 1 || (columns === 2 && row[0] === '' && filled(row) === 1);
    const next = rows.slice(index + 1).find((other) => filled(other) > 0);
    return filled(row) > 1 && hasNumbers(next);
  };
  const header = Math.max(0, rows.findIndex(isHeader));
  const body = rows.slice(header).filter((row) => filled(row) > 0);
  const agreement = body.filter((row) => row.length === columns).length / body.length;
  const skippedLines = rows
    .slice(0, header)
    .reduce((sum, row) => sum + row.join('').split('\n').length, 0);
  return { delimiter, quoted, skippedLines, columns, agreement };
}

/** Whether each value that begins with a quote also ends with one. */
function hasCleanQuotes(line: string): boolean {
  return line.split('\t').every((cell) => !cell.startsWith('"') || /^"([^"]|"")*"$/.test(cell));
}

function split(lines: readonly string[], punctuation: Punctuation): string[][] {
  const rows: string[][] = [];
  try {
    // The sample may end inside a quoted value, so it is not declared to have ended.
    for (const { cells } of new RecordSplitter(punctuation).split(`${lines.join('\n')}\n`))
      rows.push(cells);
  } catch (error) {
    // Under the wrong delimiter, quotes seem misplaced. The rows before that are evidence enough.
    if (!(error instanceof FormatError)) throw error;
  }
  return rows;
}
