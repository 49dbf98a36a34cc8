import type { Cursor } from './cursor';

/** A count of rows or characters. */
export function parseCount(cursor: Cursor, what: string): number {
  const { kind, text } = cursor.peek();
  if (kind !== 'number' || !/^\d+$/.test(text)) cursor.expected(`a whole number of ${what}`);
  cursor.next();
  return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
}
