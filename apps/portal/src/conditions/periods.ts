import { readTime } from '@almagest/formats/values';

/** What a typed time stands for. Both ends are ISO 8601 in UTC. */
export interface Period {
  readonly start: string;
  /** The first moment after its last year, month, day, minute or second. Absent if it has a fraction. */
  readonly end: string | undefined;
  readonly hasClock: boolean;
}

export const MJD_ORIGIN = 2_400_000.5;

const DAY_MILLISECONDS = 86_400_000;
/** The Julian date of 1970-01-01. */
const UNIX_EPOCH = 2_440_587.5;

/** Takes all that the reader of uploads takes, and also a year, a month, `20140906`, `2014 Sep 6.4` and `MJD 56906.4`. */
export function readPeriod(typed: string): Period | undefined {
  const text = typed
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^(\d{4})(\d\d)(\d\d)(?=$|[ T])/, '$1-$2-$3')
    .replace(/^(\d{4}) (\d\d?) (\d\d?)(?=$|[ .])/, '$1-$2-$3')
    .replace(/^(\d{4})[ -]([a-z]+)\.?[ -](\d\d?)(?=$|[ .])/i, '$3 $2 $1')
    .replace(/(?<=\d) ?UTC?$/i, '')
    .replace(/^24\d{5}\.\d+$/, 'JD $&');
  // Circulars give the time as a fraction of the day.
  const [, date = '', fraction] =
    /^(\d{4}-\d\d?-\d\d?|\d\d? [a-z]+ \d{4})(\.\d+)$/i.exec(text) ?? [];
  if (fraction) {
    const day = readTime(date);
    return day ? instantAt(daysSince(UNIX_EPOCH, day) + Number(fraction), UNIX_EPOCH) : undefined;
  }
  const [, modified, days] = /^(M?)JD ?=? ?(\d+\.?\d*)$/i.exec(text) ?? [];
  if (days) return instantAt(Number(days), modified ? MJD_ORIGIN : 0);

  const [, year, month] = /^(\d{4})(?:[-/](\d\d?))?$/.exec(text) ?? [];
  const namesMonth = /^[a-z]+ \d{4}$/i.test(text);
  const start = readTime(year ? `${year}-${month ?? 1}-1` : namesMonth ? `1 ${text}` : text);
  if (!start) return undefined;
  const hasClock = start.includes('T');
  const end = new Date(millisecondsOf(start));
  if (month ?? namesMonth) end.setUTCMonth(end.getUTCMonth() + 1);
  else if (year) end.setUTCFullYear(end.getUTCFullYear() + 1);
  else if (!hasClock) end.setUTCDate(end.getUTCDate() + 1);
  else end.setUTCSeconds(end.getUTCSeconds() + (/:\d\d:\d\d/.test(text) ? 1 : 60));
  if (end.getUTCFullYear() > 9999) return undefined;
  return {
    start,
    end: start.includes('.') ? undefined : end.toISOString().slice(0, hasClock ? 19 : 10),
    hasClock,
  };
}

function instantAt(days: number, origin: number): Period | undefined {
  const start = timeOfDays(days, origin);
  return start === undefined ? undefined : { start, end: undefined, hasClock: true };
}

function millisecondsOf(iso: string): number {
  return Date.parse(iso.includes('T') ? `${iso}Z` : iso);
}

/** A time as days since a Julian date. */
export function daysSince(origin: number, iso: string): number {
  return millisecondsOf(iso) / DAY_MILLISECONDS + (UNIX_EPOCH - origin);
}

/** The reverse, to the millisecond. Undefined outside the years 1 to 9999. */
export function timeOfDays(days: number, origin: number): string | undefined {
  const time = new Date(Math.round((days - (UNIX_EPOCH - origin)) * DAY_MILLISECONDS));
  const year = time.getUTCFullYear();
  return year >= 1 && year <= 9999 ? time.toISOString().replace(/(\.000)?Z$/, '') : undefined;
}
