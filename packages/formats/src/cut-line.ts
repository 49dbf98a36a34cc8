// For a caller of `readTableOrText`: the rules by which the readers of plain text cut a line.

import { isDecoration } from './aligned/preamble';
import { valuesOf } from './aligned/words';
import { RecordSplitter } from './delimited/splitter';
import { isRule } from './headings/cell-kinds';
import { FormatError } from './input/incoming-table';

/**
 * The values of one line, without their quotes. A space stands for any white space. Undefined if a
 * quote is not closed, or text follows its end.
 */
export function cutLine(line: string, separator: string): string[] | undefined {
  if (separator === ' ') return valuesOf(line);
  const splitter = new RecordSplitter({ delimiter: separator, quoted: true });
  try {
    const [record] = [...splitter.split(line), ...splitter.split()];
    return record?.cells.map((cell) => cell.trim()) ?? [];
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** A rule, a count of rows, or Excel's hint at the separator. */
export function isLayoutLine(line: string): boolean {
  return isRule(line) || isDecoration(line) || /^"?sep=."?$/i.test(line);
}
