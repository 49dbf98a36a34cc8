import type { PublishedTable } from '@almagest/archive';
import {
  inHeldSchema,
  programOf,
  releaseDayOf,
  storedColumn,
  storedName,
  TODAY,
  usualReleaseDayOf,
  type Queryable,
} from '@almagest/archive/publishing';
import { fileColumnOf } from './decisions';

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

/** A SELECT of each hidden row's `program`, `file` and `day`. The table must have an embargo. */
export function hiddenRowsSql(table: PublishedTable): string {
  const { embargo } = table.features;
  if (!embargo) throw new RangeError('The table has no embargo');
  const file = fileColumnOf(table);
  return `SELECT * FROM (
      SELECT ${programOf(table, embargo)}::text AS program, ${file ? storedColumn(table, file) : 'NULL'}::text AS file,
        ${releaseDayOf(table, embargo)} AS day
      FROM ${table.heldIn ? inHeldSchema(table.heldIn) : storedName(table)} OFFSET 0
    ) AS dated WHERE day <= ${TODAY} IS NOT TRUE`;
}

export async function countHidden(client: Queryable, table: PublishedTable): Promise<HiddenRows[]> {
  if (!table.features.embargo) return [];
  const { rows } = await client.query<HiddenRows>(
    `SELECT program, count(*)::float8 AS count, (count(*) - count(day))::float8 AS "forEver",
       to_char(min(day), 'YYYY-MM-DD') AS first, to_char(max(day), 'YYYY-MM-DD') AS last
     FROM (${hiddenRowsSql(table)}) AS hidden GROUP BY program ORDER BY program`,
  );
  return rows;
}

/** The public rows that their date and period alone would hide. */
export async function countEarly(client: Queryable, table: PublishedTable): Promise<number> {
  const { embargo } = table.features;
  if (!embargo?.rule) return 0;
  const { rows } = await client.query<{ count: string }>(
    `SELECT count(*) FROM ${storedName(table)} WHERE ${usualReleaseDayOf(table, embargo)} <= ${TODAY} IS NOT TRUE`,
  );
  return Number(rows[0]?.count);
}
