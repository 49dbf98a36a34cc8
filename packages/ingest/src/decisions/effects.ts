import type { PublishedTable } from '@almagest/archive';
import {
  allRowsOf,
  AT_ONCE,
  isReleased,
  releaseDayOf,
  storedName,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted } from '../counted';
import { concernedBy } from './decided-rows';
import { inForce, NEVER, type Decision } from './decisions';

// What decisions do to a table's rows, for the operator who made them.

export interface Visibility {
  readonly rows: number;
  readonly hidden: number;
}

export const NO_ROWS: Visibility = { rows: 0, hidden: 0 };

export async function countVisibility(
  client: Queryable,
  table: PublishedTable,
  decisions: readonly Decision[],
  withdrawals: readonly Decision[],
): Promise<Visibility> {
  const { embargo } = table.features;
  const { rows } = await client.query<Visibility>(
    `SELECT count(*)::float8 AS rows, count(*) FILTER (WHERE ${embargo ? isReleased(table, embargo) : 'true'} IS NOT TRUE)::float8 AS hidden
     FROM (${allRowsOf(storedName(table), table.heldIn)}) AS known
     WHERE ${concernedBy(table, decisions)} AND ${concernedBy(table, withdrawals)} IS NOT TRUE`,
  );
  return rows[0] ?? NO_ROWS;
}

/** Tells of a program's rows that have another day than the one that was just set. */
export async function notesOnExceptions(
  client: Queryable,
  table: PublishedTable,
  decisions: readonly Decision[],
  all: readonly Decision[],
): Promise<string[]> {
  const { embargo } = table.features;
  if (!embargo) return [];
  const day = releaseDayOf(table, embargo);
  const ofFiles = concernedBy(
    table,
    inForce(all, 'set').filter(({ subject }) => subject === 'file'),
  );
  const { rows } = await client.query<{ cause: string; count: number }>(
    `SELECT CASE WHEN ${ofFiles} THEN 'their files have a decision of their own, which "embargo unset --file" ends'
       WHEN ${day} = ${AT_ONCE} THEN 'the embargo makes them public at once'
       ELSE 'they are dated after today, and those are never released early' END AS cause, count(*)::float8 AS count
     FROM (${allRowsOf(storedName(table), table.heldIn)}) AS known
     WHERE ${concernedBy(table, decisions)} AND coalesce(${day}, '${NEVER}') <> $1 GROUP BY 1 ORDER BY 1`,
    [decisions[0]?.until],
  );
  return rows.map(
    ({ cause, count }) => `Another day holds for ${counted(count, 'row')}, since ${cause}.`,
  );
}
