import type { PublishedTable } from '@almagest/archive';
import {
  inHeldSchema,
  isSeparated,
  releaseDayOf,
  storedColumn,
  TODAY,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted, someOf } from '../counted';
import { concernedBy } from '../decisions/decided-rows';
import {
  fileColumnOf,
  inForce,
  NEVER,
  readDecisions,
  recordDecisions,
  type Decision,
} from '../decisions/decisions';
import { ruledDayOf } from '../decisions/release-rule';
import { checkedEmbargo } from '../features/embargo';
import { keyTextOf, rowsOf, type WorkingTable } from '../tables/working-table';
import { NEW_PATHS } from './moved-frames';

// A release cannot be taken back, so a revision says which hidden rows it makes public.

const HIDDEN = 'pg_temp.hidden_before';

function onPrograms(decisions: readonly Decision[]): Decision[] {
  return inForce(decisions, 'set').filter(({ subject }) => subject === 'program');
}

/** Call this before the rows change. False if the table has no hidden rows that could be told apart. */
export async function rememberHidden(
  client: Queryable,
  table: PublishedTable | undefined,
): Promise<boolean> {
  if (!table?.layout?.key.length || !isSeparated(table)) return false;
  const decided = concernedBy(table, onPrograms(await readDecisions(client, table)));
  await client.query(`
    CREATE TEMPORARY TABLE ${HIDDEN} ON COMMIT DROP AS SELECT * FROM (
      SELECT ${keyTextOf(table)} AS id, coalesce(${releaseDayOf(table, table.features.embargo)}, '${NEVER}') AS day,
        ${decided} IS TRUE AS is_decided
      FROM ${inHeldSchema(table.heldIn)} OFFSET 0
    ) AS held WHERE day > ${TODAY}`);
  return true;
}

/**
 * Compares the rows with those that were hidden. One that a decision on its program held, and that has
 * another program now, gets a decision of its own for the same day. Returns notes.
 */
export async function watchReleases(
  client: Queryable,
  before: PublishedTable,
  table: WorkingTable,
  hasMoves: boolean,
): Promise<string[]> {
  const { key } = table.layout;
  const stated =
    table.choices?.embargo === undefined ? table.features.embargo : table.choices.embargo;
  if (!stated || key.join() !== before.layout?.key.join()) return [];
  if (hasMoves)
    await client.query(
      `UPDATE ${HIDDEN} SET id = new FROM ${NEW_PATHS} WHERE id = old AND is_gone`,
    );
  await client.query(`ANALYZE ${HIDDEN}`);
  const embargo = checkedEmbargo(stated, table);
  const file = fileColumnOf(table);
  const earlierNow = async (): Promise<string> => {
    const decisions = await readDecisions(client, table);
    return `SELECT hidden.*, now.* FROM ${HIDDEN} AS hidden, (
        SELECT ${keyTextOf(table)} AS same, ${file ? storedColumn(table, file) : 'NULL'}::text AS file,
          ${ruledDayOf(table, embargo, decisions).sql} AS new_day, ${concernedBy(table, inForce(decisions, 'set'))} IS TRUE AS is_still_decided
        FROM (${rowsOf(table)}) AS loaded_row
      ) AS now WHERE same = id AND new_day < day`;
  };

  const { rows: slipping } = await client.query<{ value: string; until: string }>(
    `SELECT DISTINCT file AS value, to_json(day) #>> '{}' AS until FROM (${await earlierNow()}) AS changed
     WHERE is_decided AND NOT is_still_decided AND file IS NOT NULL`,
  );
  const [at, reason] = [new Date().toISOString(), 'It has left a program that a decision holds'];
  if (file)
    await recordDecisions(
      client,
      table,
      slipping.map((one) => ({
        ...one,
        action: 'set',
        subject: 'file',
        column: file,
        by: 'Almagest',
        at,
        reason,
      })),
    );
  const { rows } = await client.query<{ count: string; id: string }>(
    `SELECT count(*) OVER (), id FROM (${await earlierNow()}) AS changed WHERE new_day <= ${TODAY} ORDER BY id LIMIT 3`,
  );
  return [
    ...(slipping.length > 0
      ? [
          `A decision held these rows through a program that they no longer have. They keep their day until "embargo unset --file": ${someOf(slipping.map(({ value }) => value))}.`,
        ]
      : []),
    ...(rows[0]
      ? [
          `MADE PUBLIC: ${counted(Number(rows[0].count), 'hidden row')}, such as ${rows.map(({ id }) => id).join('; ')}.`,
        ]
      : []),
  ];
}
