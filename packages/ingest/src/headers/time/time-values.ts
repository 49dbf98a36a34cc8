import { readTime, type ReadOptions } from '@almagest/formats';
import { readNumber } from '@almagest/sky';
import type { Keywords } from '../keywords';
import { DAY, momentOfIso, momentOfMjd, SECOND, toIso, type Moment } from './moments';

/** What programs write when they have no date: the days from which their clocks and equinoxes count. */
const UNSET_DAYS = /^(1858-11-17|1899-12-3[01]|19[057]0-01-01|19[46]9-12-31)/;

/** No frame is older than photography, and a later year is a misprint. */
const [FIRST_YEAR, LAST_YEAR] = [1840, 2100];

/**
 * The moments that the text of a date can mean, the likeliest first. Until 1999, FITS wrote dates
 * as dd/mm/yy, and many programs kept to that, or to their own order, for longer.
 */
export function readDates(text: string, order: ReadOptions['dateOrder']): Moment[] {
  const [, a, b, c, clock = ''] =
    /^(\d\d?)[-/] ?(\d\d?)[-/](\d\d|\d{4})([T ].*)?$/.exec(text) ?? [];
  const spellings =
    a && b && c
      ? orderings(a, b, c, order).map((date) => date + clock)
      : [
          text
            .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '')
            .replace(/^(\d{4}):(\d\d?):(\d\d?)/, '$1-$2-$3')
            .replace(/^(\d{4})(\d\d)(\d\d)(?=$|T)/, '$1-$2-$3')
            .replace(/^(\d{4}) ?([a-z]{3}) ?(\d\d?)\b/i, '$1-$2-$3')
            .replace(/T(\d\d)[-.]?(\d\d)[-.]?(\d\d)/, 'T$1:$2:$3')
            .replace(/T$/, ''),
        ];
  const dates = spellings.flatMap((spelling) => readTime(spelling) ?? []);
  return [...new Set(dates.filter(isPossible).map(momentOfIso))];
}

function orderings(a: string, b: string, c: string, order: ReadOptions['dateOrder']): string[] {
  // A year of two digits is likelier to be of this century, whatever FITS says, unless it is yet to come.
  const years = (year: string): string[] =>
    year.length !== 2
      ? [year]
      : (2000 + Number(year) <= new Date().getUTCFullYear() ? ['20', '19'] : ['19']).map(
          (century) => century + year,
        );
  return [
    ...(order === 'mdy' ? [] : years(c).map((year) => `${year}-${b}-${a}`)),
    ...(order === 'dmy' ? [] : years(c).map((year) => `${year}-${a}-${b}`)),
    ...(order || c.length > 2 ? [] : years(a).map((year) => `${year}-${b}-${c}`)),
  ];
}

function isPossible(iso: string): boolean {
  const year = Number(iso.slice(0, 4));
  return year >= FIRST_YEAR && year <= LAST_YEAR && !UNSET_DAYS.test(iso);
}

const CLOCK =
  /^(?:\d{4}-\d\d-\d\d[T ])?\+?(\d\d?)[:h ] ?(\d\d?)(?:[:m ] ?(\d\d?(?:\.\d*)?))?s? ?(?:Z|UTC?)?$/;

/** The time since midnight that a keyword gives, as text or as a number of hours or seconds. */
export function readClock(keywords: Keywords, keyword: string): number | undefined {
  const text = keywords.text(keyword) ?? '';
  const [, hours, minutes = '0', seconds = '0'] = CLOCK.exec(text) ?? [];
  const total =
    hours === undefined
      ? (readNumber(text) ?? NaN) * secondsPerUnit(keywords, keyword)
      : 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  const isClock = total >= 0 && total < 86_401 && Number(minutes) < 60 && Number(seconds) < 61;
  return isClock ? Math.round(total * SECOND) : undefined;
}

/** A bare number is a time of day only under a name or a comment that says so. */
function secondsPerUnit(keywords: Keywords, keyword: string): number {
  if (keyword === 'TM-START') return 1;
  const comment = keywords.comment(keyword);
  if (/\[s\]|\bsec(onds?|s)?\b/i.test(comment)) return keyword.startsWith('UT') ? 1 : NaN;
  return /^R?UT/.test(keyword) || /\[h\]|\bhours\b/i.test(comment) ? 3600 : NaN;
}

export interface DayCount {
  readonly moment: Moment;
  /** The size of its last digit. A whole day means that it gives no time of day. */
  readonly step: number;
}

const JD_OF_MJD_0 = 2_400_000.5;
const [FIRST_MJD, LAST_MJD] = [10_000, 88_069];

export function readDayCount(keywords: Keywords, keyword: string): DayCount | undefined {
  const count = keywords.number(keyword) ?? NaN;
  // The SDSS counts its TAI in seconds.
  const isInSeconds = keyword.startsWith('TAI');
  const mjd = isInSeconds ? count / 86_400 : count > JD_OF_MJD_0 ? count - JD_OF_MJD_0 : count;
  if (!(mjd > FIRST_MJD && mjd < LAST_MJD) || UNSET_DAYS.test(toIso(momentOfMjd(mjd))))
    return undefined;
  const digits = Number.isInteger(mjd) ? 0 : (String(count).split('.')[1]?.length ?? 0);
  return { moment: momentOfMjd(mjd), step: isInSeconds ? SECOND : DAY / 10 ** digits };
}

/** Satellites count TSTART in seconds or days from a reference date of their own. */
export function readMissionClock(keywords: Keywords): DayCount | undefined {
  const part = (keyword: string): number => keywords.number(keyword) ?? NaN;
  // The parts count before the whole, where astropy leaves a 0.
  const reference = keywords.text('MJDREFI')
    ? part('MJDREFI') + (keywords.number('MJDREFF') ?? 0)
    : part('MJDREF');
  const perDay = keywords.text('TIMEUNIT')?.toLowerCase() === 'd' ? 1 : 86_400;
  const mjd = reference + (part('TSTART') + (keywords.number('TIMEZERO') ?? 0)) / perDay;
  const isTime = part('TSTART') !== 0 && mjd > FIRST_MJD && mjd < LAST_MJD;
  return isTime ? { moment: momentOfMjd(mjd), step: SECOND } : undefined;
}
