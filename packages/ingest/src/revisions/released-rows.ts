import type { PublishedTable } from '@almagest/archive';
import {
  inHeldSchema,
  isSeparated,
  programOf,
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

// A release cannot be taken back, so a revision says which hidden rows it makes public. It also says
// whom it takes them from.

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
        ${programOf(table, table.features.embargo)}::text AS program, ${decided} IS TRUE AS is_decided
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
          ${programOf(table, embargo)}::text AS new_program,
          ${ruledDayOf(table, embargo, decisions).sql} AS new_day, ${concernedBy(table, inForce(decisions, 'set'))} IS TRUE AS is_still_decided
        FROM (${rowsOf(table)}) AS loaded_row
      ) AS now WHERE same = id`;
  };

  const { rows: slipping } = await client.query<{ value: string; until: string }>(
    `SELECT DISTINCT file AS value, to_json(day) #>> '{}' AS until FROM (${await earlierNow()}) AS changed
     WHERE new_day < day AND is_decided AND NOT is_still_decided AND file IS NOT NULL`,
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
  const compared = await earlierNow();
  const { rows } = await client.query<{ count: string; id: string }>(
    `SELECT count(*) OVER (), id FROM (${compared}) AS changed WHERE new_day <= ${TODAY} ORDER BY id LIMIT 3`,
  );
  return [
    ...(await notesOnLostSight(client, compared)),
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

const CHANGES_SHOWN = 8;

/** Names the members who no longer see rows, since those have another program now. */
async function notesOnLostSight(client: Queryable, compared: string): Promise<string[]> {
  const { rows } = await client.query<{
    program: string;
    new_program: string | null;
    count: number;
    members: string[];
    changes: number;
  }>(
    `SELECT program, new_program, count, array_agg(name ORDER BY name) AS members, count(*) OVER ()::float8 AS changes
     FROM (SELECT program, new_program, count(*)::float8 AS count FROM (${compared}) AS changed
       WHERE program IS DISTINCT FROM new_program AND new_day <= ${TODAY} IS NOT TRUE GROUP BY 1, 2) AS changes
     JOIN almagest.users ON program = ANY (programs) AND new_program = ANY (programs) IS NOT TRUE AND NOT is_staff
     GROUP BY 1, 2, 3 ORDER BY 1, 2 LIMIT ${CHANGES_SHOWN}`,
  );
  const more = (rows[0]?.changes ?? 0) - rows.length;
  return [
    ...rows.map(
      ({ program, new_program: now, count, members }) =>
        `The program of ${counted(count, 'hidden row')} changes from ${program} to ${now ?? 'none'}. These members lose sight of them${now ? ` until "user grant" gives them ${now}` : ''}: ${someOf(members)}.`,
    ),
    ...(more > 0 ? [`So do members in ${counted(more, 'more change')} of program.`] : []),
  ];
}
