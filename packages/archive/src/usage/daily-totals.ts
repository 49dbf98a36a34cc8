import type { Queryable } from '../database/queryable';
import type { Counts } from './counts';

export interface DailyTotal extends Counts {
  /** In UTC, as `2025-03-09`. */
  readonly day: string;
  readonly table: string;
}

const ADD_TO_EXISTING = `ON CONFLICT (day, table_name) DO UPDATE SET
  queries = u.queries + excluded.queries, rows = u.rows + excluded.rows,
  result_bytes = u.result_bytes + excluded.result_bytes,
  files = u.files + excluded.files, file_bytes = u.file_bytes + excluded.file_bytes`;

export async function addTotals(client: Queryable, totals: readonly DailyTotal[]): Promise<void> {
  // All processes lock the rows in one order, so that they cannot deadlock.
  await client.query(
    `INSERT INTO almagest.daily_usage AS u
     SELECT * FROM json_to_recordset($1) AS totals
       (day date, "table" text, queries int8, rows int8, "resultBytes" int8, files int8, "fileBytes" int8)
     ORDER BY 1, 2 ${ADD_TO_EXISTING}`,
    [JSON.stringify(totals)],
  );
}

/** Moves a table's totals to its new public name. Those of an earlier table of that name are added to. */
export async function renameUsage(
  client: Queryable,
  oldName: string,
  newName: string,
): Promise<void> {
  await client.query(
    `WITH moved AS (DELETE FROM almagest.daily_usage WHERE table_name = $1 AND $1 <> $2 RETURNING *)
     INSERT INTO almagest.daily_usage AS u
     SELECT day, $2, queries, rows, result_bytes, files, file_bytes FROM moved ${ADD_TO_EXISTING}`,
    [oldName, newName],
  );
}
