import { quoteLiteral } from '@almagest/adql';
import { storedColumn, textArray, type Queryable } from '@almagest/archive/publishing';
import { someOf } from '../counted';
import { concernedBy } from '../decisions/decided-rows';
import {
  inForce,
  moveDecisions,
  readDecisions,
  recordDecisions,
  topicOf,
  type RecordedDecision,
} from '../decisions/decisions';
import { keyTextOf, rowsOf, type WorkingTable } from '../tables/working-table';
import { unpacked } from './frame-paths';

// A decision names a file as its row did. It must go on holding when that row gets another path, and
// for any row that spells the same path in another way.

/** The key of a row that a decision on a file is about. */
export interface DecidedRow {
  readonly id: string;
  readonly value: string;
}

function onFiles(decisions: readonly RecordedDecision[], column: string): RecordedDecision[] {
  const current = [...inForce(decisions, 'set'), ...inForce(decisions, 'withdraw')];
  return current.filter((one) => one.subject === 'file' && one.column === column);
}

/** Call this before the rows change. */
export async function findDecidedRows(
  client: Queryable,
  table: WorkingTable,
): Promise<DecidedRow[]> {
  const column = table.features.files?.column;
  const current = column ? onFiles(await readDecisions(client, table), column) : [];
  if (!column || current.length === 0 || table.layout.key.length === 0) return [];
  const { rows } = await client.query<DecidedRow>(
    `SELECT ${keyTextOf(table)} AS id, ${storedColumn(table, column)} AS value
     FROM (${rowsOf(table)}) AS known WHERE ${concernedBy(table, current)}`,
  );
  return rows;
}

/** Gives the decisions on files to the paths that now stand for them. Returns notes. */
export async function followFileDecisions(
  client: Queryable,
  table: WorkingTable,
  earlier: readonly DecidedRow[],
): Promise<string[]> {
  const files = table.choices?.files ?? table.features.files;
  const column = table.columns.find(({ name, type }) => name === files?.column && type === 'text');
  const decisions = await readDecisions(client, { ...table, features: { files } });
  const current = column ? onFiles(decisions, column.name) : [];
  if (!files || !column || current.length === 0) return [];

  const root = quoteLiteral((files.root ?? '').replace(/\/?$/, '/'));
  const plain = (path: string): string =>
    unpacked(
      `regexp_replace(CASE WHEN starts_with(${path}, ${root}) THEN substr(${path}, length(${root})) ELSE '/' || ${path} END, '/(\\.?/)+', '/', 'g')`,
    );
  const { rows: heirs } = await client.query<{ old: string; new: string; is_gone: boolean }>(
    `WITH now AS MATERIALIZED (
       SELECT ${keyTextOf(table)} AS id, ${storedColumn(table, column.name)} AS path FROM (${rowsOf(table)}) AS known),
     pairs AS (
       SELECT value AS old, path AS new FROM json_to_recordset($1) AS earlier (id text, value text) JOIN now USING (id)
       UNION SELECT value, path FROM unnest(${textArray(current.map(({ value }) => value))}) AS value
         JOIN now ON ${plain('value')} = ${plain('path')})
     SELECT *, NOT EXISTS (SELECT FROM now WHERE path = old) AS is_gone FROM pairs WHERE old <> new ORDER BY new`,
    [JSON.stringify(earlier)],
  );

  // What was decided about the new path itself counts.
  const topics = new Set(decisions.map(topicOf));
  const passed = heirs.flatMap(({ old, new: value, is_gone: isGone }) =>
    current
      .filter((one) => one.value === old && !topics.has(topicOf({ ...one, value })))
      .map((one) => ({ ...one, old, value, isGone })),
  );
  // A path that no row has any more hands its whole record to its first heir.
  const moves = new Map<string, string>();
  for (const { old, value, isGone } of passed) if (isGone && !moves.has(old)) moves.set(old, value);
  await recordDecisions(
    client,
    table,
    passed.filter(({ old, value }) => moves.get(old) !== value),
  );
  await moveDecisions(client, decisions, moves);
  return passed.length > 0
    ? [
        `Decisions have followed their files to new paths: ${someOf(passed.map(({ value }) => value))}.`,
      ]
    : [];
}
