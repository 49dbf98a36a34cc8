import { isAbsolute, join, sep } from 'node:path';
import { publicName, type PublishedTable, type TableName } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';

// A *decision* is what an operator ruled about one program or one file of a table. It is recorded
// apart from the rows, so no load undoes it. Only a later decision on the same thing does.

/** The day of a release that never comes, as PostgreSQL writes it. */
export const NEVER = 'infinity';

export interface Decision {
  /** `set` gives rows a release day, and `unset` gives them back the usual one. */
  readonly action: 'set' | 'unset' | 'withdraw' | 'reinstate';
  readonly subject: 'program' | 'file';
  /** It is about the rows that have this value in this column. */
  readonly column: string;
  readonly value: string;
  /** For `set`: the first day on which the rows are public, or `NEVER`. */
  readonly until?: string | undefined;
  readonly by: string;
  /** ISO 8601, in UTC. */
  readonly at: string;
  readonly reason?: string | undefined;
}

export interface RecordedDecision extends Decision {
  readonly id: number;
}

export type DecidedTable = TableName &
  Partial<Pick<PublishedTable, 'origin' | 'layout' | 'features'>>;

/** The oldest first, with paths as the table spells them. */
export async function readDecisions(
  client: Queryable,
  table: DecidedTable,
): Promise<RecordedDecision[]> {
  const { rows } = await client.query<{ decision: RecordedDecision }>(
    `SELECT json_strip_nulls(json_build_object(
       'id', id, 'action', action, 'subject', subject, 'column', column_name, 'value', value, 'until', until,
       'by', made_by, 'at', to_char(made_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'), 'reason', reason)) AS decision
     FROM almagest.decisions WHERE table_name = $1 ORDER BY made_at, id`,
    [publicName(table)],
  );
  return rows.map(({ decision }) => spelledFor(table, decision));
}

export async function recordDecisions(
  client: Queryable,
  table: TableName,
  decisions: readonly Decision[],
): Promise<void> {
  await client.query(
    `INSERT INTO almagest.decisions (table_name, action, subject, column_name, value, until, made_by, made_at, reason)
     SELECT $1, * FROM json_to_recordset($2)
       AS given (action text, subject text, "column" text, value text, until date, "by" text, "at" timestamptz, reason text)`,
    [publicName(table), JSON.stringify(decisions)],
  );
}

/** Gives the decisions on some files, with their history, the new paths of those. */
export async function moveDecisions(
  client: Queryable,
  decisions: readonly RecordedDecision[],
  newPaths: ReadonlyMap<string, string>,
): Promise<void> {
  const moved = decisions.flatMap(({ id, subject, value }) =>
    subject === 'file' && newPaths.has(value) ? { id, path: newPaths.get(value) } : [],
  );
  await client.query(
    `UPDATE almagest.decisions SET value = path FROM json_to_recordset($1) AS moved (id int8, path text) WHERE decisions.id = moved.id`,
    [JSON.stringify(moved)],
  );
}

/** What a decision is about. Of those with one topic, the latest counts. */
export function topicOf({ action, subject, value }: Decision): string {
  return JSON.stringify([action === 'set' || action === 'unset', subject, value]);
}

export function oldestFirst(decisions: readonly Decision[]): Decision[] {
  return decisions.toSorted((a, b) => a.at.localeCompare(b.at));
}

/** The last decision on each topic. */
export function latestOf<D extends Decision>(inOrder: readonly D[]): D[] {
  return [...new Map(inOrder.map((decision) => [topicOf(decision), decision])).values()];
}

/** The decisions of one action that no later one has overruled. */
export function inForce<D extends Decision>(
  inOrder: readonly D[],
  action: 'set' | 'withdraw',
): D[] {
  return latestOf(inOrder).filter((decision) => decision.action === action);
}

/** The column by which a decision names a file. In a table without files, the key names single rows. */
export function fileColumnOf({ features, layout }: DecidedTable): string | undefined {
  return features?.files?.column ?? (layout?.key.length === 1 ? layout.key[0] : undefined);
}

/** A table of headers may be made again with absolute paths in place of relative ones, or the reverse. */
export function spelledFor<D extends Decision>(
  { origin, layout, features }: DecidedTable,
  decision: D,
  root = layout?.pathsFrom ?? features?.files?.root,
): D {
  const { column, value } = decision;
  if (origin !== 'headers' || column !== 'filehand' || root === undefined) return decision;
  if (!layout?.pathsFrom)
    return isAbsolute(value) ? decision : { ...decision, value: join(root, value) };
  const folder = join(root, sep);
  return value.startsWith(folder) ? { ...decision, value: value.slice(folder.length) } : decision;
}

/** A day as `2030-01-31`, or `never`. Undefined for any other text. */
export function readReleaseDay(text: string): string | undefined {
  if (/^(never|for ?ever)$/i.test(text)) return NEVER;
  const time = /^[12]\d{3}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  // Date takes 30 February for a day in March.
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text) ? text : undefined;
}
