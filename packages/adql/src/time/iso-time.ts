/** Shared with the SQL that reads timestamps from text columns. */
export const ISO_TIME_PATTERN =
  '^([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})' +
  '(?:[T ]+([0-9]{1,2})(?::([0-9]{1,2})(?::([0-9]{1,2})([.][0-9]{1,30})?)?)?' +
  ' ?(?:([+-])([0-9]{2}):?([0-9]{2})?)?)? ?Z?$';

const ISO_TIME = new RegExp(ISO_TIME_PATTERN, 'i');

/** The same instant in UTC, in one spelling; undefined unless the text is a real time. */
export function normalizeIsoTime(text: string): string | undefined {
  const match = ISO_TIME.exec(text.trim());
  if (!match) return undefined;
  const field = (group: number): number => Number(match[group] ?? 0);

  const time = new Date(0);
  time.setUTCFullYear(field(1), field(2) - 1, field(3));
  const realDay = time.getUTCMonth() === field(2) - 1 && field(1) > 0;
  const endOfDay = field(4) === 24 && field(5) + field(6) + field(7) === 0;
  if (!realDay || (field(4) > 23 && !endOfDay) || field(5) > 59 || field(6) > 60) return undefined;

  const offset = (match[8] === '-' ? -1 : 1) * (field(9) * 60 + field(10));
  time.setUTCHours(field(4), field(5) - offset, field(6));
  return time.toISOString().replace(/^\+0*/, '').slice(0, -'.000Z'.length) + (match[7] ?? '');
}
