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
