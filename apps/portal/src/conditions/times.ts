import type { ColumnInfo } from '../../contract';
import { compareNumber, readNumber } from './numbers';
import { daysSince, MJD_ORIGIN, readPeriod, type Period } from './periods';
import { allOf, comparing, textLiteral, type Sign, type Test } from './test';

const ADVICE: readonly (readonly [mistake: RegExp, advice: string])[] = [
  [
    /^\d\d?[-/]\d\d?[-/]\d{2,4}/,
    'Put the year first, since countries differ in the order of day and month.',
  ],
  [/\d [A-Z]{3,4}$/, 'Write a zone as its offset, such as -10:00.'],
  [/^\d{4}\.\d+$/, 'Write a month in place of a fraction of the year.'],
  [/^24\d{5}$/, 'Write JD before a Julian date.'],
  [/^\d{5}(\.\d*)?$/, 'Write MJD before a modified Julian date.'],
];

const LONGEST_TIME = '0000-00-00T00:00:00.000000';

/** Julian dates are compared to about a millisecond, since a double cannot hold most times exactly. */
const STEPS_PER_DAY = 1e8;

type Compare = (sign: Sign, iso: string) => Test;

/**
 * A year, a month or a day counts whole. A time of day is a moment, except that equality holds
 * throughout its last minute or second.
 */
export function readTimeTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const period = readPeriod(typed);
  if (!period) throw new Error(whyNoTime(column.name, typed));
  const { julianOrigin, type } = column;
  if (julianOrigin !== undefined) return comparePeriod(sign, period, inDaysSince(julianOrigin));
  return type === 'date' && period.hasClock
    ? compareDay(column, sign, period.start)
    : comparePeriod(sign, period, compareTime);
}

/** For a column of Julian dates: a time, or a number of its own days. */
export function readJulianTest(column: ColumnInfo, sign: Sign, typed: string): Test {
  const { name, julianOrigin } = column;
  const digits = readNumber(typed);
  const isDay = /^\d{8}$/.test(typed);
  if (digits === undefined || isDay) return readTimeTest(column, sign, typed);
  if (julianOrigin !== 0 && /^24\d{5}(\.|$)/.test(digits))
    return {
      ...readTimeTest(column, sign, `JD ${digits}`),
      remark: `${digits} is read as a full Julian date.`,
    };
  const test = compareNumber(sign, digits);
  // Days from a recent origin, such as those of TESS, may well look like a year.
  const [, year] = /^((?:19|20)\d\d)(\.|$)/.exec(digits) ?? [];
  if (year && (julianOrigin === 0 || julianOrigin === MJD_ORIGIN))
    return {
      ...test,
      remark: `${name} counts days, so ${digits} is no year here. Write a month or a day, such as ${year}-01.`,
    };
  return julianOrigin === 0 && /^\d{5}(\.|$)/.test(digits)
    ? { ...test, remark: `${name} is compared as it is stored. For an MJD, write MJD ${digits}.` }
    : test;
}

export function whyNoTime(field: string, typed: string): string {
  const [, advice = ''] = ADVICE.find(([mistake]) => mistake.test(typed)) ?? [];
  return `${field} needs a time like 2014-09-06 or 2014-09-06 03:00, not “${typed}”. ${advice}`.trim();
}

function comparePeriod(sign: Sign, { start, end, hasClock }: Period, compare: Compare): Test {
  if (sign === '=')
    return allOf([compare('>=', start), end ? compare('<', end) : compare('<=', start)]);
  if (hasClock || !end || sign === '<' || sign === '>=') return compare(sign, start);
  return compare(sign === '>' ? '>=' : '<', end);
}

/** A row of that day may have been taken at any time of it, so it passes. */
function compareDay({ name }: ColumnInfo, sign: Sign, moment: string): Test {
  const isMidnight = moment.endsWith('T00:00:00');
  const widened = sign === '>' ? '>=' : sign === '<' && !isMidnight ? '<=' : sign;
  return {
    ...compareTime(widened, moment.slice(0, 10)),
    remark: `${name} has no time of day, so the whole day counts.`,
  };
}

function compareTime(sign: Sign, iso: string): Test {
  const padded = (time: string): string => time + LONGEST_TIME.slice(time.length);
  return comparing(sign, iso, textLiteral(iso), padded);
}

/** Rounds so that a row at that very moment passes `<=` and `>=`, and fails `<` and `>`. */
function inDaysSince(origin: number): Compare {
  return (sign, iso) => {
    const round = sign === '>=' || sign === '<' ? Math.floor : Math.ceil;
    return compareNumber(
      sign,
      String(round(daysSince(origin, iso) * STEPS_PER_DAY) / STEPS_PER_DAY),
    );
  };
}
