// Times of day in a column of text, such as a log's `ut`.

import { cellText } from '../site/format';
import { textLiteral, type Test } from './test';

export function isClock(typed: string): boolean {
  return /^\d\d?:\d\d(:\d\d(\.\d+)?)?$/.test(typed.trim());
}

/** `10h` and `10h30m` as `10:00` and `10:30`. Other text stays as it is. */
export function asClock(typed: string): string {
  const [, hours, minutes = '00', seconds] =
    /^(\d\d?) ?h(?: ?(\d\d) ?m?(?: ?(\d\d(?:\.\d+)?) ?s?)?)?$/i.exec(typed) ?? [];
  return hours ? [hours, minutes, seconds].filter(Boolean).join(':') : typed;
}

/** `5:30` is `05:30:42`, and neither `15:30` nor `10:05:30`. */
export function atClock(typed: string): Test {
  const short = typed.replace(/^0(?=\d)/, '');
  const pattern = new RegExp(`(?<![\\d:])0?${short.replace('.', '\\.')}`);
  const starts = [...new Set([short.replace(/^\d:/, '0$&'), short])];
  return {
    matches: (cell) => pattern.test(cellText(cell)),
    needsClocks: true,
    toAdql: (name) =>
      `(${starts.map((start) => `${name} LIKE ${textLiteral(`${start}%`)}`).join(' OR ')})`,
  };
}
