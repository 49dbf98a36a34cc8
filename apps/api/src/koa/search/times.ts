import { formatName } from '@almagest/adql';
import { adqlText, type PublishedColumn, type PublishedTable } from '@almagest/archive';
import { findObservingTime } from '../../portal/time-columns';
import { columnNamed } from '../instruments';
import type { Period } from './periods';

/** When a row was observed, as ADQL. Text must be in the form of a `Period`, and then sorts as time does. */
export interface TimeValue {
  readonly adql: string;
  readonly isText: boolean;
}

/** The day of each row, perhaps with its time of day. */
export function dayOf(table: PublishedTable): TimeValue | undefined {
  const day = dayColumn(table) ?? timestampColumn(table);
  return day ? valueOf(day) : momentOf(table);
}

/** The day of each row with its time of day, which KOA's tables have in one column or in two. */
export function momentOf(table: PublishedTable): TimeValue | undefined {
  const joined = timestampColumn(table);
  if (joined?.type === 'timestamp') return valueOf(joined);
  const [day, clock] = [dayColumn(table), columnNamed(table, 'ut', 'utc')];
  if (day && clock?.type === 'text')
    return { adql: `${dayAsText(day)} || ' ' || ${withTwoDigitHour(clock)}`, isText: true };
  if (joined) return { adql: `REPLACE(${formatName(joined.name)}, 'T', ' ')`, isText: true };
  const stamps = table.columns.filter(({ type }) => type === 'timestamp');
  const guessed = day?.type === 'timestamp' ? day : findObservingTime(stamps);
  return guessed && { adql: formatName(guessed.name), isText: false };
}

export function within({ adql, isText }: TimeValue, { from, before }: Period): string[] {
  return [
    // A word such as `None` sorts after every date.
    ...(isText ? [`${adql} LIKE '____-__-__%'`] : []),
    ...(from ? [`${adql} >= ${adqlText(from)}`] : []),
    ...(before ? [`${adql} < ${adqlText(before)}`] : []),
  ];
}

function dayColumn(table: PublishedTable): PublishedColumn | undefined {
  return ifTime(columnNamed(table, 'date_obs', 'date-obs'));
}

function timestampColumn(table: PublishedTable): PublishedColumn | undefined {
  const derived = table.layout?.timeSource?.column.toLowerCase() ?? '';
  return ifTime(columnNamed(table, 'utdatetime', derived));
}

function ifTime(column: PublishedColumn | undefined): PublishedColumn | undefined {
  return column && ['date', 'timestamp', 'text'].includes(column.type) ? column : undefined;
}

function valueOf({ name, type }: PublishedColumn): TimeValue {
  return { adql: formatName(name), isText: type === 'text' };
}

function dayAsText({ name, type }: PublishedColumn): string {
  const day = formatName(name);
  return type === 'text' ? `SUBSTR(${day}, 1, 10)` : `TO_CHAR(${day}, 'YYYY-MM-DD')`;
}

/** Null for what is no time of day. */
function withTwoDigitHour({ name }: PublishedColumn): string {
  const clock = formatName(name);
  return `CASE WHEN ${clock} LIKE '__:%' THEN ${clock} WHEN ${clock} LIKE '_:%' THEN '0' || ${clock} END`;
}
