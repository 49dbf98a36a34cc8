import type { Field } from '@almagest/formats';
import type { TimeColumn } from '@almagest/portal/contract';

type Column = Field & { readonly indexed?: boolean };

export const MJD_ORIGIN = 2_400_000.5;
const ORIGINS: Readonly<Record<string, number>> = { 'MJD-origin': MJD_ORIGIN, 'JD-origin': 0 };

/** An error or a length of time, or days that count from a date of the author's choice. */
const NO_JULIAN_DATE = /^e_|err|sigma|uncert|duration|JD\w*\s*[-−]\s*\d/i;

/** When the archive handled a row, which is seldom the time that a search means. */
const BOOKKEEPING = /release|creat|ingest|updat|modif|publ|process/i;

/** For a column of numbers that are dates: the Julian date from which they count. */
export function julianOriginOf(column: Field): number | undefined {
  const { name, type, unit = 'd', description = '', timeSystem } = column;
  if (!/^(int|long|float|double)$/.test(type) || !/^(d|days?|[mhb]?jd)$/i.test(unit))
    return undefined;
  const stated = timeSystem?.timeorigin;
  if (stated !== undefined) return ORIGINS[stated] ?? (Number(stated) || undefined);
  if (NO_JULIAN_DATE.test(`${name} ${description.replace(/2400000\.5/, 'origin')}`))
    return undefined;
  const words = `${name.replaceAll('_', ' ')} ${unit} ${description}`;
  if (/\bmjd|modified julian/i.test(words) || isObscoreTime(column)) return MJD_ORIGIN;
  return /(^|_)[hb]?jd(_|$)/i.test(name) ? 0 : undefined;
}

/** Without its unit, `t_max` may be a temperature. */
function isObscoreTime({ name, unit }: Column): boolean {
  return /^t_(min|max)$/.test(name) && unit === 'd';
}

/** The columns that a search by time can use, the likeliest first. */
export function findTimeColumns(columns: readonly Column[]): TimeColumn[] {
  const times = columns.filter(
    (column) => /^(date|timestamp)$/.test(column.type) || julianOriginOf(column) !== undefined,
  );
  // ObsCore gives each observation a start and an end.
  const [start, end] = ['t_min', 't_max'].map((name) => times.find((time) => time.name === name));
  return times
    .filter((column) => !start || column !== end)
    .sort((a, b) => likelihood(b) - likelihood(a))
    .map((column) => ({ name: column.name, end: column === start ? end?.name : undefined }));
}

/** The column that says when a row was observed, if any does. */
export function findObservingTime(columns: readonly Column[]): TimeColumn | undefined {
  return findTimeColumns(columns.filter((column) => !isBookkeeping(column)))[0];
}

function isBookkeeping({ name, ucd = '' }: Column): boolean {
  return BOOKKEEPING.test(`${name} ${ucd}`);
}

function likelihood(column: Column): number {
  const { type, indexed } = column;
  return (isBookkeeping(column) ? 0 : 4) + (indexed ? 2 : 0) + (type === 'timestamp' ? 1 : 0);
}
