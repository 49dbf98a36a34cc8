import { invalid, quoted } from '../errors';

/** Days in UTC, as `2025-03-09`. Both belong to it. An open end is undefined. */
export interface DayRange {
  readonly from: string | undefined;
  readonly to: string | undefined;
}

/** Each end is a year, a month or a day, and counts whole. */
export function readDayRange(from: string | undefined, to: string | undefined): DayRange {
  const first = from === undefined ? undefined : daysOf(from)[0];
  const last = to === undefined ? undefined : daysOf(to)[1];
  if (first && last && first > last)
    throw invalid(`The range ends on ${last}, before it begins on ${first}.`);
  return { from: first, to: last };
}

function daysOf(text: string): [first: string, last: string] {
  const [, year, month, day] = /^([12]\d{3})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text.trim()) ?? [];
  const first = `${year}-${month ?? '01'}-${day ?? '01'}`;
  // A Date would take 30 February for a day in March.
  if (!year || dayOf(Date.parse(first)) !== first)
    throw invalid(`${quoted(text)} is no year, month or day. Write 2025, 2025-03 or 2025-03-09.`);
  // Day 0 of a month is the last of the month before.
  return [first, day ? first : dayOf(Date.UTC(Number(year), Number(month ?? 12), 0))];
}

function dayOf(time: number): string {
  return Number.isNaN(time) ? '' : new Date(time).toISOString().slice(0, 10);
}
