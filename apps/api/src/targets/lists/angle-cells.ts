// What a cell or a word seems to be. Whether its value is in range is judged later, so that a
// wrong coordinate is refused, and not passed over for the next column.

import { inPlainCharacters } from '@almagest/sky';

export type AngleKind = 'integer' | 'decimal' | 'sexagesimal';

/** No angle is longer, and the patterns below stay quick. */
const LONGEST = 64;

export function plain(cell: string): string {
  return cell.length > LONGEST || /^[\w.+:-]*$/.test(cell) ? cell : inPlainCharacters(cell);
}

export function kindOf(cell = ''): AngleKind | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = plain(cell);
  if (/^[+-]?\d+$/.test(text)) return 'integer';
  if (/^[+-]? ?(\d+[.,]?\d*|\.\d+)([eE][+-]?\d+)? ?(°|d|deg|h|rad)?$/.test(text)) return 'decimal';
  return /^[+-]? ?\d{1,3}[ :hd°]+\d\d?([ :m'][ \d.,]*|[.,]\d*)?[ms'"]?$/.test(text)
    ? 'sexagesimal'
    : undefined;
}

/** A number that cannot be a part of a name, as 31 can be in M 31. */
export function isMeasured(cell: string | undefined): boolean {
  const kind = kindOf(cell);
  return kind === 'decimal' || kind === 'sexagesimal';
}

export function isSigned(cell = ''): boolean {
  return /^[+-]/.test(plain(cell));
}

/** The forms of a position in several words, the surest first. Each word stands as one letter. */
const RUNS = [
  { pattern: /ii[if]\+i[if]/g, parts: 3 },
  { pattern: /iifii[if]/g, parts: 3 },
  { pattern: /iiiii[if]/g, parts: 3 },
  // Not within a position of which only one coordinate has seconds.
  { pattern: /(?<!i)i[if]\+[if](?![if])/g, parts: 2 },
];

function letterOf(word: string): string {
  const text = plain(word);
  if (/^[+-]\d\d?$/.test(text)) return '+';
  if (/^\d{1,3}$/.test(text) && Number(text) <= 360) return 'i';
  return /^\d\d?[.,]\d*$/.test(text) ? 'f' : '.';
}

/**
 * Joins the words of `01 09 43.9 +35 37 14` into two angles. Undefined if that can be done in
 * several ways, as for `M 13 16 41 41 36 27 35`.
 */
export function withAnglesJoined(words: readonly string[]): readonly string[] | undefined {
  if (words.length < 4) return words;
  const letters = words.map(letterOf).join('');
  for (const { pattern, parts } of RUNS) {
    const start = letters.search(pattern);
    if (start < 0) continue;
    const end = start + 2 * parts;
    if (/^i{6}[if]/.test(letters.slice(start))) return undefined;
    // `M 31 10.7 +41 3.4` has a number, degrees and a magnitude. Minutes have two digits.
    const run = words.slice(start, end);
    if (parts === 2 && !run.every((word) => /^\D?\d\d([.,]|$)/.test(plain(word)))) continue;
    const join = (from: number): string => words.slice(from, from + parts).join(' ');
    return [...words.slice(0, start), join(start), join(start + parts), ...words.slice(end)];
  }
  return words;
}
