import { invalid, quoted } from '@almagest/archive';

/** Times are written `yyyy-mm-dd hh:mm:ss.f`, and days `yyyy-mm-dd`. An open side is undefined. */
export interface Period {
  readonly from: string | undefined;
  /** The first moment that is not in the period. */
  readonly before: string | undefined;
}

/** In microseconds since 1970. */
interface Span {
  readonly start: bigint;
  readonly end: bigint;
}

const MOMENT =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:T| +)(\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,6}))?)?Z?)?$/;

const SECOND = 1_000_000n;
const YEAR_10000 = 1000n * BigInt(Date.UTC(10_000, 0));

const FORMS = { date: 'yyyy-mm-dd', datetime: 'yyyy-mm-dd hh:mm:ss' };
type Criterion = keyof typeof FORMS;

/**
 * Reads `a`, `a/b`, `a/` or `/b`. Each end stands for all of its last unit, so a period up to 23:59:59
 * holds a frame of 23:59:59.5.
 */
export function readPeriod(criterion: Criterion, text: string): Period {
  const ends = text.split('/').map((end) => end.trim());
  const [first = '', last = first] = ends;
  const spans = [first, last].map((end) => (end ? spanOf(end, criterion) : undefined));
  const [start, end] = [spans[0]?.start, spans[1]?.end];
  if (ends.length > 2 || spans.includes(null) || !(first || last))
    throw invalid(
      `${criterion} must be A, A/B, A/ or /B, where A and B exist and are written ${FORMS[criterion]}, not ${quoted(text)}.`,
    );
  if (start !== undefined && end !== undefined && end <= start)
    throw invalid(`${criterion} ends before it begins: ${quoted(text)}.`);
  const write = (moment: bigint | undefined): string | undefined =>
    moment === undefined || moment >= YEAR_10000 ? undefined : written(moment, criterion);
  return { from: write(start), before: write(end) };
}

/** Null if the text is no such moment. */
function spanOf(text: string, criterion: Criterion): Span | null {
  const [, year, month, day, hour, minute, second, fraction = ''] = MOMENT.exec(text) ?? [];
  if (!Number(year) || (hour && criterion === 'date')) return null;
  const two = (digits = ''): string => digits.padStart(2, '0');
  const iso = `${year}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${two(second)}.000Z`;
  const date = new Date(iso);
  // JavaScript would take 30 February for a day in March.
  if (date.toJSON() !== iso) return null;
  const start = 1000n * BigInt(date.getTime()) + BigInt(fraction.padEnd(6, '0'));
  if (second) return { start, end: start + SECOND / 10n ** BigInt(fraction.length) };
  return { start, end: start + (hour ? 60n : 86_400n) * SECOND };
}

/** Without zeros at the end of the fraction, so that it also compares rightly as text. */
function written(moment: bigint, criterion: Criterion): string {
  const microseconds = ((moment % SECOND) + SECOND) % SECOND;
  const iso = new Date(Number((moment - microseconds) / 1000n)).toISOString();
  if (criterion === 'date') return iso.slice(0, 10);
  const fraction = `.${String(microseconds).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}${fraction}`;
}
