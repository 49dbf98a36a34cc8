import type { Queryable } from '@almagest/archive/publishing';
import { readDecisions } from '../decisions/decisions';
import { deleteRows } from '../tables/merge-rows';
import { rowsOf, type WorkingTable } from '../tables/working-table';
import { goneAmong, type IsGone, type Vanished } from './vanished-files';

// What becomes of the rows of a table of headers whose files are no longer where they were. A file has
// *moved* if a new one has its name, size and time of observation. Its decisions must go with it.

const [EARLIER, GONE, MOVES] = ['pg_temp.earlier_frames', 'pg_temp.gone_frames', 'pg_temp.moves'];

/** A SELECT of what a file is known by. */
function traitsOf(table: WorkingTable): string {
  return `SELECT filehand AS path, substring(filehand FROM '[^/]*$') AS name, file_size AS size,
    coalesce(utdatetime::text, '') AS observed, file_modified AS modified FROM (${rowsOf(table)}) AS frames`;
}

/** Call this before the rows change. */
export async function rememberFrames(client: Queryable, table: WorkingTable): Promise<void> {
  await client.query(
    `CREATE TEMPORARY TABLE ${EARLIER} ON COMMIT DROP AS ${traitsOf(table)}; ANALYZE ${EARLIER}`,
  );
}

export interface Followed {
  readonly table: WorkingTable;
  readonly moved: number;
  /** The earlier files that are gone and have not moved, without those that are withdrawn. */
  readonly lost: Vanished;
}

/**
 * Finds what has moved since `rememberFrames`, and leaves only its new row. In a table that was loaded
 * anew, `isGone` is undefined: the files that are gone are those that it lacks.
 */
export async function followFrames(
  client: Queryable,
  table: WorkingTable,
  {
    isGone,
    prune,
    withdrawn,
  }: { isGone: IsGone | undefined; prune: boolean; withdrawn: readonly string[] },
): Promise<Followed> {
  await client.query(`CREATE TABLE ${GONE} (path text) ON COMMIT DROP`);
  if (isGone)
    for await (const paths of goneAmong(client, `SELECT path FROM ${EARLIER}`, isGone))
      await client.query(`INSERT INTO ${GONE} SELECT unnest($1::text[])`, [paths]);
  else
    await client.query(
      `INSERT INTO ${GONE} SELECT path FROM ${EARLIER} EXCEPT SELECT filehand FROM (${rowsOf(table)}) AS frames`,
    );

  // Of several that are alike, one that has also kept its time of change is taken. Doubt moves nothing.
  const { rowCount } = await client.query(`
    CREATE TEMPORARY TABLE ${MOVES} ON COMMIT DROP AS
    WITH before AS (SELECT * FROM ${EARLIER} JOIN ${GONE} USING (path)),
      after AS (SELECT * FROM (${traitsOf(table)}) AS now WHERE NOT EXISTS (SELECT FROM ${EARLIER} AS known WHERE known.path = now.path)),
      exact AS (${pairsBy('name, size, observed, modified', 'before', 'after')}),
      before_left AS (SELECT * FROM before WHERE NOT EXISTS (SELECT FROM exact WHERE old = path)),
      after_left AS (SELECT * FROM after WHERE NOT EXISTS (SELECT FROM exact WHERE new = path))
    TABLE exact UNION ALL ${pairsBy('name, size, observed', 'before_left', 'after_left')}`);
  await moveDecisions(client, table);

  const { rows } = await client.query<Vanished>(
    `WITH lost AS (SELECT path FROM ${GONE} EXCEPT SELECT old FROM ${MOVES} EXCEPT SELECT unnest($1::text[]))
     SELECT (SELECT count(*)::float8 FROM lost) AS count, ARRAY(SELECT path FROM lost ORDER BY path LIMIT 3) AS shown`,
    [withdrawn],
  );
  const leaving = prune ? `SELECT path FROM ${GONE}` : `SELECT old FROM ${MOVES}`;
  const rest = isGone ? await deleteRows(client, table, `filehand IN (${leaving})`) : table;
  return { table: rest, moved: rowCount ?? 0, lost: rows[0] ?? { count: 0, shown: [] } };
}

/** A SELECT of the `old` and `new` paths of the files that alone have their traits, on both sides. */
function pairsBy(traits: string, before: string, after: string): string {
  const single = (side: string, as: string): string =>
    `(SELECT ${traits}, min(path) AS ${as} FROM ${side} GROUP BY ${traits} HAVING count(*) = 1) AS ${as}_paths`;
  return `SELECT old, new FROM ${single(before, 'old')} JOIN ${single(after, 'new')} USING (${traits})`;
}

async function moveDecisions(client: Queryable, table: WorkingTable): Promise<void> {
  const decisions = (await readDecisions(client, table)).filter(
    ({ column }) => column === 'filehand',
  );
  await client.query(
    `UPDATE almagest.decisions SET value = new
     FROM json_to_recordset($1) AS decided (id int8, value text) JOIN ${MOVES} ON old = decided.value
     WHERE decisions.id = decided.id`,
    [JSON.stringify(decisions)],
  );
}
