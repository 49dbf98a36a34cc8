import type { Queryable } from '../database/queryable';
import { WHOLE_ARCHIVE, type Counts } from './counts';
import type { DayRange } from './days';

export const PERIODS = ['day', 'month', 'year'] as const;

export type Period = (typeof PERIODS)[number];

const PATTERNS: Readonly<Record<Period, string>> = {
  day: 'YYYY-MM-DD',
  month: 'YYYY-MM',
  year: 'YYYY',
};

export interface UsageRequest extends DayRange {
  readonly by: Period;
  /** A public name, in any letter case. Without one, all tables and the whole archive. */
  readonly table?: string | undefined;
}

export interface UsageLine extends Counts {
  /** Such as `2025-03`. Null for the whole range. */
  readonly period: string | null;
  /** Null for the whole archive. */
  readonly table: string | null;
}

/** By period and then by table, with each total after its parts. What was not used has no line. */
export async function readUsage(
  client: Queryable,
  { by, from, to, table }: UsageRequest,
): Promise<UsageLine[]> {
  const { rows } = await client.query<UsageLine>(
    `SELECT period, nullif(table_name, $1) AS "table", sum(queries)::float8 AS queries,
       sum(rows)::float8 AS rows, sum(result_bytes)::float8 AS "resultBytes",
       sum(files)::float8 AS files, sum(file_bytes)::float8 AS "fileBytes"
     FROM almagest.daily_usage, to_char(day::timestamp, $2) AS period
     WHERE day BETWEEN $3 AND $4 AND ($5::text IS NULL OR lower(table_name) = lower($5))
     GROUP BY table_name, ROLLUP (period) ORDER BY 1 NULLS LAST, 2 NULLS LAST`,
    [WHOLE_ARCHIVE, PATTERNS[by], from ?? '-infinity', to ?? 'infinity', table],
  );
  return rows;
}
