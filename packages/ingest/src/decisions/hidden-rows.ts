import type { PublishedTable } from '@almagest/archive';
import {
  inHeldSchema,
  programOf,
  releaseDayOf,
  storedColumn,
  storedName,
  TODAY,
  usualReleaseDayOf,
  type Embargo,
  type Queryable,
} from '@almagest/archive/publishing';
import { fileColumnOf, readDecisions } from './decisions';
import { ruledDayOf } from './release-rule';

type Table = Omit<PublishedTable, 'examples'>;

/** The rows of one program, or of none, that are hidden today. */
export interface HiddenRows {
  readonly program: string | null;
  readonly count: number;
  /** Those that have no release day. */
  readonly forEver: number;
  /** The first and the last of the others' days. */
  readonly first: string | null;
  readonly last: string | null;
}

export interface HiddenFile {
  readonly file: string | null;
  readonly until: string | null;
}

/** Where a table's rows are, and the SQL for the release day of the row `loaded_row`. */
export interface DatedRows {
  readonly mayBeHidden: string;
  readonly mayBePublic: string;
  readonly day: string;
}

/** The table must have an embargo, here and below. */
function embargoOf({ features: { embargo } }: Table): Embargo {
  if (!embargo) throw new RangeError('The table has no embargo');
  return embargo;
}

export function storedRowsOf(table: Table): DatedRows {
  const stored = storedName(table);
  return {
    mayBeHidden: `TABLE ${table.heldIn ? inHeldSchema(table.heldIn) : stored}`,
    mayBePublic: `TABLE ${stored}`,
    day: releaseDayOf(table, embargoOf(table)),
  };
}

/** Undefined without an embargo. `unarranged` is a SELECT of the table's rows, if they are not yet stored by it. */
export async function datedRowsOf(
  client: Queryable,
  table: Table,
  unarranged?: string,
): Promise<DatedRows | undefined> {
  const { embargo } = table.features;
  if (!embargo) return undefined;
  if (!unarranged) return storedRowsOf(table);
  const { sql: day } = ruledDayOf(table, embargo, await readDecisions(client, table));
  return { mayBeHidden: unarranged, mayBePublic: unarranged, day };
}

/** A SELECT of each hidden row's `program`, `file` and `day`. */
export function hiddenRowsSql(table: Table, { mayBeHidden, day } = storedRowsOf(table)): string {
  const file = fileColumnOf(table);
  return `SELECT * FROM (
      SELECT ${programOf(table, embargoOf(table))}::text AS program, ${file ? storedColumn(table, file) : 'NULL'}::text AS file, ${day} AS day
      FROM (${mayBeHidden}) AS loaded_row OFFSET 0
    ) AS dated WHERE day <= ${TODAY} IS NOT TRUE`;
}

export async function countHidden(
  client: Queryable,
  table: Table,
  dated = storedRowsOf(table),
): Promise<HiddenRows[]> {
  const { rows } = await client.query<HiddenRows>(
    `SELECT program, count(*)::float8 AS count, (count(*) - count(day))::float8 AS "forEver",
       to_char(min(day), 'YYYY-MM-DD') AS first, to_char(max(day), 'YYYY-MM-DD') AS last
     FROM (${hiddenRowsSql(table, dated)}) AS hidden GROUP BY program ORDER BY program`,
  );
  return rows;
}

/** The public rows that their date and period alone would hide. */
export async function countEarly(
  client: Queryable,
  table: Table,
  { mayBePublic, day }: DatedRows,
): Promise<number> {
  const { rows } = await client.query<{ count: string }>(
    `SELECT count(*) FROM (${mayBePublic}) AS loaded_row
     WHERE ${usualReleaseDayOf(table, embargoOf(table))} <= ${TODAY} IS NOT TRUE AND ${day} <= ${TODAY}`,
  );
  return Number(rows[0]?.count);
}
