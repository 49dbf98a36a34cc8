// The bullets and numbers that people put before their targets. Names such as 55 Cnc begin with a number too.

import { readStarName } from '@almagest/archive';
import type { Header } from './header';
import { NAME } from './moments';
import type { Row } from './rows';

const BULLET = new RegExp(
  String.raw`^\s*(?:[-•·–]|\d{1,3}(?:[.):]| [-–—])|\(\d{1,3}\))\s+(?=\p{L}|${NAME})`,
  'iu',
);
const PLAIN_NUMBER = new RegExp(String.raw`^\s*(\d{1,6})[\s,;]+(?=\p{L}|${NAME})`, 'iu');

/** Without `-` or `2.` before a name, unless the header has a column for that. */
export function withoutBullet(text: string, header?: Header): string {
  const hasColumn = header && header.label !== 0 && !header.position?.includes(0);
  return hasColumn ? text : text.replace(BULLET, '');
}

/** Whether most rows begin with 1, 2, 3 and so on, or with 0, 1, 2. */
export function isNumbered(rows: readonly Row[]): boolean {
  const numbers = rows.flatMap(({ text }) => PLAIN_NUMBER.exec(text)?.[1] ?? []).map(Number);
  const [first = Infinity] = numbers;
  const inTurn = numbers.filter((number, place) => number === first + place);
  return first <= 1 && inTurn.length > 1 && 2 * inTurn.length > rows.length;
}

/** For a row of a numbered list. Without a mark, only the list shows that its number is no part of a name. */
export function withoutNumber(text: string): string {
  const isStar = /^\d+$/.test(readStarName(text.trim().replace(/\s+/g, ' '))?.designation ?? '');
  return isStar ? text : text.replace(PLAIN_NUMBER, '');
}
