import type { Queryable } from '@almagest/archive/publishing';
import { someOf } from '../counted';
import { inForce, moveDecisions, readDecisions, recordDecisions } from '../decisions/decisions';
import { inBatches } from '../tables/cursor';
import { deleteRows } from '../tables/merge-rows';
import { rowsOf, type WorkingTable } from '../tables/working-table';
import { fingerprintOf } from './fingerprint';
import { nameIn } from './frame-paths';
import { pathOfFrame } from './row-source';
import { goneAmong, NONE_VANISHED, type IsGone, type Vanished } from './vanished-files';

// A table of headers knows a frame by its path. When a frame turns up under a new path, since it was
// moved, renamed, packed or copied, what was decided about it must hold there too.

const EARLIER = 'pg_temp.earlier_frames';
const GONE = 'pg_temp.gone_frames';
const ARRIVED = 'pg_temp.arrived_frames';
const FINGERPRINTS = 'pg_temp.fingerprints';

/** The `old` and the `new` path of each such frame, and whether the old one `is_gone`. */
export const NEW_PATHS = 'pg_temp.new_paths';

/** By these, in turn, a file that is gone is recognised. */
const MARKS = ['name, observed, modified', 'name, observed', 'observed, modified'];

/** These are weaker, and are tried only where an update may have changed a row's time of observation. */
const TIMELESS_MARKS = ['name, modified', 'size, modified'];

/** A frame without a time has only its size to show. */
function marksOf(table: WorkingTable): string {
  return `SELECT filehand AS path, ${nameIn('filehand')} AS name, file_size AS size, file_modified AS modified,
    coalesce(utdatetime::text, file_size::text) AS observed, utdatetime IS NOT NULL AS is_dated FROM (${rowsOf(table)}) AS frames`;
}

/** Call this before the rows change. */
export async function rememberFrames(client: Queryable, table: WorkingTable): Promise<void> {
  await client.query(
    `CREATE TEMPORARY TABLE ${EARLIER} ON COMMIT DROP AS ${marksOf(table)}; ANALYZE ${EARLIER}`,
  );
}

export interface Following {
  /** In a table that was loaded anew, the files that are gone are those that it lacks. */
  readonly isReload: boolean;
  readonly isGone: IsGone | undefined;
  /** If the root has just been widened: the subfolder that the earlier paths lack. */
  readonly formerRoot: string | undefined;
  readonly hasCorrectedTimes: boolean;
  readonly prune: boolean;
  readonly withdrawn: readonly string[];
}

export interface Followed {
  readonly table: WorkingTable;
  readonly moved: number;
  /** The earlier files that are gone and have not moved, without those that are withdrawn. */
  readonly lost: Vanished;
  readonly notes: readonly string[];
}

/** Finds the frames that have a new path since `rememberFrames`. Of one that has moved, only the new row stays. */
export async function followFrames(
  client: Queryable,
  table: WorkingTable,
  following: Following,
): Promise<Followed> {
  await findGone(client, table, following);
  const moved = await findMoves(client, table, following);
  await findCopies(client, table);
  const notes = await passDecisionsOn(client, table);

  // The row of a withdrawn file is kept, so that the file is known if it comes back under another name.
  await client.query(
    `DELETE FROM ${GONE} WHERE path = ANY ($1) OR path IN (SELECT old FROM ${NEW_PATHS} WHERE is_gone)`,
    [following.withdrawn],
  );
  const { rows } = await client.query<Vanished>(
    `SELECT (SELECT count(*)::float8 FROM ${GONE}) AS count, ARRAY(SELECT path FROM ${GONE} ORDER BY path LIMIT 3) AS shown`,
  );
  const leaving = `SELECT old FROM ${NEW_PATHS} WHERE is_gone${following.prune ? ` UNION TABLE ${GONE}` : ''}`;
  const rest = following.isReload
    ? table
    : await deleteRows(client, table, `filehand IN (${leaving})`);
  return { table: rest, moved, lost: rows[0] ?? NONE_VANISHED, notes };
}

async function findGone(
  client: Queryable,
  table: WorkingTable,
  { isReload, isGone }: Following,
): Promise<void> {
  await client.query(`CREATE TABLE ${GONE} (path text) ON COMMIT DROP`);
  if (isReload)
    await client.query(
      `INSERT INTO ${GONE} SELECT path FROM ${EARLIER} EXCEPT SELECT filehand FROM (${rowsOf(table)}) AS frames`,
    );
  else if (isGone)
    for await (const paths of goneAmong(client, `SELECT path FROM ${EARLIER}`, isGone))
      await client.query(`INSERT INTO ${GONE} SELECT unnest($1::text[])`, [paths]);
}

/** Starts `NEW_PATHS` with the moves, and counts them. Where several files have the same marks, none counts as moved. */
async function findMoves(
  client: Queryable,
  table: WorkingTable,
  { formerRoot, hasCorrectedTimes }: Following,
): Promise<number> {
  await client.query(`
    CREATE TABLE ${NEW_PATHS} (old text, new text, is_gone bool) ON COMMIT DROP;
    CREATE TEMPORARY TABLE ${ARRIVED} ON COMMIT DROP AS SELECT * FROM (${marksOf(table)}) AS now
      WHERE NOT EXISTS (SELECT FROM ${EARLIER} AS known WHERE known.path = now.path);
    ANALYZE ${GONE}, ${ARRIVED}`);
  const lengthened = await client.query(
    `INSERT INTO ${NEW_PATHS} SELECT gone.path, now.path, true
     FROM ${GONE} AS gone JOIN ${ARRIVED} AS now ON now.path = $1 || '/' || gone.path`,
    [formerRoot],
  );
  let moved = lengthened.rowCount ?? 0;
  for (const marks of hasCorrectedTimes ? [...MARKS, ...TIMELESS_MARKS] : MARKS) {
    const single = (files: string, side: string): string => `(
      SELECT ${marks}, min(path) AS ${side} FROM ${files} WHERE NOT EXISTS (SELECT FROM ${NEW_PATHS} WHERE ${side} = path)
      GROUP BY ${marks} HAVING count(*) = 1) AS ${side}_paths`;
    const { rowCount } = await client.query(
      `INSERT INTO ${NEW_PATHS} SELECT old, new, true
       FROM ${single(`${EARLIER} JOIN ${GONE} USING (path)`, 'old')} JOIN ${single(ARRIVED, 'new')} USING (${marks})`,
    );
    moved += rowCount ?? 0;
    await client.query(`ANALYZE ${NEW_PATHS}`);
  }
  return moved;
}

/** Adds the other new files that are known frames. None of these signs is enough to drop a row for. */
async function findCopies(client: Queryable, table: WorkingTable): Promise<void> {
  const pairs = `${EARLIER} AS known JOIN ${ARRIVED} AS now USING (observed)`;
  const isUnexplained = `NOT EXISTS (SELECT FROM ${NEW_PATHS} WHERE new = now.path)`;
  const add = (from: string, condition: string): Promise<unknown> =>
    client.query(`INSERT INTO ${NEW_PATHS} SELECT known.path, now.path, false FROM ${from}
      WHERE ${condition} AND ${isUnexplained}`);

  await add(pairs, 'now.name = known.name AND (now.is_dated OR now.modified = known.modified)');
  // A frame that was set aside under another name, when a new version took its own.
  await add(pairs, 'now.is_dated AND now.size = known.size AND now.modified = known.modified');
  // A file that has gone, and is back with another name and time of change.
  await add(
    `${pairs} JOIN ${GONE} AS gone ON gone.path = known.path`,
    `now.is_dated AND NOT EXISTS (SELECT FROM ${NEW_PATHS} WHERE old = known.path AND is_gone)`,
  );

  // The chips of a mosaic share a time too, so only the bytes tell a copy under another name.
  await client.query(`CREATE TABLE ${FINGERPRINTS} (path text, fingerprint text) ON COMMIT DROP`);
  const suspects = `SELECT DISTINCT unnest(ARRAY[known.path, now.path]) AS path FROM ${pairs} WHERE now.is_dated AND ${isUnexplained}`;
  for await (const rows of inBatches<{ path: string }>(client, suspects)) {
    const fingerprints: (string | null)[] = [];
    for (const { path } of rows)
      fingerprints.push(await fingerprintOf(pathOfFrame(path, table.layout.pathsFrom)));
    await client.query(`INSERT INTO ${FINGERPRINTS} SELECT * FROM unnest($1::text[], $2::text[])`, [
      rows.map(({ path }) => path),
      fingerprints,
    ]);
  }
  const withFingerprints = (frames: string): string =>
    `(SELECT * FROM ${frames} JOIN ${FINGERPRINTS} USING (path))`;
  await add(
    `${withFingerprints(EARLIER)} AS known JOIN ${withFingerprints(ARRIVED)} AS now USING (fingerprint)`,
    'true',
  );
}

/** A frame that has moved takes its decisions along, and a copy gets those that are in force. */
async function passDecisionsOn(client: Queryable, table: WorkingTable): Promise<string[]> {
  const decisions = (await readDecisions(client, table)).filter(
    ({ column }) => column === 'filehand',
  );
  const { rows: paths } = await client.query<{ old: string; new: string; is_gone: boolean }>(
    `SELECT * FROM ${NEW_PATHS} WHERE old = ANY ($1)`,
    [decisions.map(({ value }) => value)],
  );
  const current = [...inForce(decisions, 'set'), ...inForce(decisions, 'withdraw')];
  const ofCopies = paths.flatMap(({ old, new: value, is_gone: isGone }) =>
    current
      .filter((one) => !isGone && one.value === old)
      .map((one) => ({ ...one, value, reason: `A copy of ${old}` })),
  );
  await recordDecisions(client, table, ofCopies);
  const moves = paths.filter(({ is_gone: isGone }) => isGone);
  await moveDecisions(client, decisions, new Map(moves.map((move) => [move.old, move.new])));
  return ofCopies.length > 0
    ? [
        `Some new files seem to be copies of known frames, and got their decisions: ${someOf(ofCopies.map(({ value }) => value))}.`,
      ]
    : [];
}
