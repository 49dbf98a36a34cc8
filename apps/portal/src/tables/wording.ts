import type { ColumnInfo } from '../../contract';
import type { Range, TableStatistics } from '../../contract/statistics';
import { timeOfDays } from '../conditions/periods';
import { counted } from '../site/format';

// A table's statistics, in words.

export function describeNulls(nulls: number, rows: number): string {
  if (nulls === 0) return rows === 0 ? 'no rows' : 'none empty';
  if (nulls === rows) return 'all empty';
  const percent = Math.round((100 * nulls) / rows);
  return `${percent < 1 ? 'under 1' : percent > 99 ? 'over 99' : percent}% empty`;
}

export function describeRange(column: ColumnInfo, range: Range): string {
  if (column.type === 'text') return `${fromTo(range)}, by the alphabet`;
  const days = column.julianOrigin === undefined ? '' : ` (${describeTimeSpan(column, range)})`;
  return (
    fromTo(column.type === 'timestamp' ? range.map((time) => time.replace('T', ' ')) : range) + days
  );
}

/** By the day. */
export function describeTimeSpan(
  { julianOrigin }: Pick<ColumnInfo, 'julianOrigin'>,
  range: Range,
): string {
  const dayOf = (value: string): string =>
    (julianOrigin === undefined ? value : timeOfDays(Number(value), julianOrigin))?.slice(0, 10) ??
    value;
  return fromTo(range.map(dayOf));
}

function fromTo(ends: readonly string[]): string {
  return [...new Set(ends)].join(' to ');
}

export function describeSample({ rows, isPartial }: TableStatistics): string | undefined {
  return isPartial ? `of the first ${counted(rows, 'row')}` : undefined;
}
