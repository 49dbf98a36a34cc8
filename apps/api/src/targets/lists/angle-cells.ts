// What a cell or a word seems to be. Whether its value is in range is judged later, so that a
// wrong coordinate is refused, and not passed over for the next column.

import { inPlainCharacters } from '@almagest/sky';
import { LineError } from './line-error';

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

/** After a declination without a sign, an S cannot be passed over like any other remark. */
export function refuseSouth(dec: string | undefined, next = ''): void {
  if (!isSigned(dec) && /^s(outh)?$/i.test(next))
    throw new LineError('Its S may mean south. Give the declination a sign.');
}

/** A label has no measured number in its midst. That is a part of a position that was not understood, unless it is a time. */
export function refuseStrayNumber(label: readonly string[]): void {
  const stray = label
    .slice(1, -1)
    .find(
      (word, index) => isMeasured(word) && !/^\d\d:\d\d$/.test(word) && !kindOf(label[index + 2]),
    );
  if (stray) throw new LineError(`It does not show whether “${stray}” is a part of the position.`);
}
