import type { FileOptions } from './cds-files';

/** What an operator can say about how files are read. */
export type ReadingOptions = Pick<
  FileOptions,
  | 'pick'
  | 'encoding'
  | 'dateOrder'
  | 'decimal'
  | 'nulls'
  | 'columns'
  | 'separator'
  | 'headerLine'
  | 'readme'
>;

const SEPARATORS = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['bar', '|'],
  ['space', ' '],
]);

export const SEPARATOR_NAMES = 'comma, semicolon, tab, bar, space or one character';

/** Undefined if the text names no separator. */
export function separatorNamed(text: string): string | undefined {
  const mark = SEPARATORS.get(text) ?? text;
  return mark.length === 1 ? mark : undefined;
}

/** The first option that is given and means nothing for FITS headers. */
export function unusedByHeaders(reading: ReadingOptions): string | undefined {
  return Object.entries<unknown>(reading).find(
    ([name, value]) => name !== 'dateOrder' && value !== undefined,
  )?.[0];
}
