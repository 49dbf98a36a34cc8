import { quoteIdentifier } from '@almagest/adql';
import { columnOf, HELD_SCHEMA, storedName, type Embargo, type PublishedTable } from './metadata';

// The SQL for the day on which a row becomes public. It is null for a row that never does.

type HasColumns = Pick<PublishedTable, 'columns'>;

/** The release day of a row that an embargo's condition makes public at once. */
export const AT_ONCE = "'-infinity'::date";

export function storedColumn(table: HasColumns, name: string): string {
  return quoteIdentifier(columnOf(table, name).storedAs);
}

/** A row's period in months: a column, or a constant. */
export function periodOf(table: HasColumns, { months }: Embargo): string {
  return typeof months === 'number' ? String(months) : storedColumn(table, months);
}

/** The day by the date and the period alone. No values make it fail. */
export function usualReleaseDayOf(table: HasColumns, embargo: Embargo): string {
  const [start, period] = [storedColumn(table, embargo.date), periodOf(table, embargo)];
  return `(CASE WHEN ${period} BETWEEN 0 AND 100000 AND ${start} < '100000-01-01'
    THEN (${start}::date + make_interval(months => ceil(${period})::int4))::date END)`;
}

export function releaseDayOf(table: HasColumns, embargo: Embargo): string {
  const { rule } = embargo;
  if (!rule) return usualReleaseDayOf(table, embargo);
  const values = rule.columns.map((name) => storedColumn(table, name));
  return `${storedName({ schema: HELD_SCHEMA, name: rule.name })}(${values.join(', ')})`;
}

/** The release as users are told it: a row that is public at once has been so since its own date. */
export function releaseTimeOf(table: HasColumns, embargo: Embargo): string {
  const day = releaseDayOf(table, embargo);
  if (!embargo.public) return `${day}::timestamp`;
  const start = `${storedColumn(table, embargo.date)}::date`;
  return `(CASE WHEN ${day} = ${AT_ONCE} THEN ${start} ELSE ${day} END)::timestamp`;
}
