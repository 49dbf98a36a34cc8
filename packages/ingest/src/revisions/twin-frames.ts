import { quoteLiteral } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import {
  programOf,
  readMetadata,
  storedName,
  TODAY,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted } from '../counted';
import { datedRowsOf } from '../decisions/hidden-rows';

// A frame's *twin* is another file of the same time and position: a reduced frame, an edited copy, or
// a copy in another table. Nothing proves that it should be held back too, so the operator is told.

const LOADED = 'pg_temp.loaded_frames';
/** A time of exactly midnight is mostly a date alone, which a whole night shares. */
const HAS_TIME = "utdatetime::time <> '00:00'";

interface Load {
  /** Only the appended rows are new. */
  readonly isAppend: boolean;
  /** A SELECT of the table's rows, if they are not stored yet. */
  readonly unarranged: string | undefined;
}

/** Call this with the table of the rows that are being appended. */
export async function rememberLoaded(client: Queryable, incoming: string): Promise<void> {
  await client.query(
    `CREATE TEMPORARY TABLE ${LOADED} ON COMMIT DROP AS SELECT filehand FROM ${incoming}; ANALYZE ${LOADED}`,
  );
}

/** Notes on the public frames of a load whose twins are hidden or withdrawn, in any table. */
export async function notesOnTwins(
  client: Queryable,
  table: PublishedTable,
  { isAppend, unarranged }: Load,
): Promise<string[]> {
  if (!hasTimesAndPositions(table)) return [];
  const own = await datedRowsOf(client, table, unarranged);
  const open = `SELECT ${marksIn(table)} FROM (${own?.mayBePublic ?? unarranged ?? `TABLE ${storedName(table)}`}) AS loaded_row
    WHERE ${HAS_TIME} AND ${own ? `${own.day} <= ${TODAY}` : 'true'}
      ${isAppend ? `AND filehand IN (TABLE ${LOADED})` : ''}`;

  const notes: string[] = [];
  for (const holder of [table, ...(await otherTablesOfFrames(client, table))]) {
    const dated = holder === table ? own : await datedRowsOf(client, holder);
    const held = [
      `SELECT ${marksIn(holder)}, NULL::date AS day FROM almagest.withdrawn_rows,
         json_to_record(cells) AS frame (filehand text, utdatetime timestamp, ra float8, dec float8)
       WHERE table_name = $1`,
      ...(dated
        ? [`SELECT ${marksIn(holder)}, ${dated.day} FROM (${dated.mayBeHidden}) AS loaded_row`]
        : []),
    ];
    // The same file in two tables is no twin, and has a message of its own.
    const { rows } = await client.query<{ count: string; open: string; held: string }>(
      `SELECT count(*) OVER (), open.filehand AS open, min(held.filehand) AS held
       FROM (${open}) AS open JOIN (${held.join(' UNION ALL ')}) AS held USING (utdatetime)
       WHERE (open.ra, open.dec) IS NOT DISTINCT FROM (held.ra, held.dec)
         AND open.on_disk <> held.on_disk AND held.day <= ${TODAY} IS NOT TRUE
       GROUP BY open.filehand ORDER BY open.filehand LIMIT 1`,
      [publicName(holder)],
    );
    for (const twins of rows)
      notes.push(
        `MADE PUBLIC: ${counted(Number(twins.count), 'frame')} with the time and position of one that ${publicName(holder)} holds back, as ${twins.open} has those of ${twins.held}. If that is wrong, use withdraw or "embargo set --file".`,
      );
  }
  return notes;
}

/** Notes on the hidden frames whose twins in other tables belong to another program. */
export async function notesOnTwinsPrograms(
  client: Queryable,
  table: PublishedTable,
  { isAppend, unarranged }: Load,
): Promise<string[]> {
  const own = hasTimesAndPositions(table) && (await ownedFrames(client, table, unarranged));
  if (!own) return [];
  const notes: string[] = [];
  for (const other of await otherTablesOfFrames(client, table)) {
    const theirs = await ownedFrames(client, other);
    if (!theirs) continue;
    const { rows } = await client.query<{ count: string; own: string; theirs: string }>(
      `SELECT count(*) OVER (), min(own.filehand || ' has ' || own.program) AS own,
         min(theirs.filehand || ' has ' || theirs.program) AS theirs
       FROM (${own}) AS own JOIN (${theirs}) AS theirs USING (utdatetime)
       WHERE (own.ra, own.dec) IS NOT DISTINCT FROM (theirs.ra, theirs.dec) AND own.program <> theirs.program
         ${isAppend ? `AND own.filehand IN (TABLE ${LOADED})` : ''}
       GROUP BY own.filehand ORDER BY own.filehand LIMIT 1`,
    );
    for (const twins of rows)
      notes.push(
        `TWO PROGRAMS see ${counted(Number(twins.count), 'hidden exposure')}: here ${twins.own}, and in ${publicName(other)}, at the same time and position, ${twins.theirs}. If that is wrong, correct the program in both tables.`,
      );
  }
  return notes;
}

/** A SELECT of the hidden frames, with their programs. Undefined if the table has no programs. */
async function ownedFrames(
  client: Queryable,
  table: PublishedTable,
  unarranged?: string,
): Promise<string | undefined> {
  const { embargo } = table.features;
  const dated = await datedRowsOf(client, table, unarranged);
  if (!embargo?.program || !dated) return undefined;
  return `SELECT ${marksIn(table)}, ${programOf(table, embargo)}::text AS program FROM (${dated.mayBeHidden}) AS loaded_row
    WHERE ${HAS_TIME} AND ${dated.day} <= ${TODAY} IS NOT TRUE`;
}

async function otherTablesOfFrames(
  client: Queryable,
  table: PublishedTable,
): Promise<PublishedTable[]> {
  const { tables } = await readMetadata(client);
  return tables.filter(
    (other) => hasTimesAndPositions(other) && publicName(other) !== publicName(table),
  );
}

/** A descriptor may have given these columns of a table of headers other types. */
function hasTimesAndPositions({ origin, columns }: PublishedTable): boolean {
  const has = (name: string, type: string): boolean =>
    columns.some((column) => column.storedAs === name && column.type === type);
  return (
    origin === 'headers' &&
    has('utdatetime', 'timestamp') &&
    has('ra', 'double') &&
    has('dec', 'double')
  );
}

function marksIn({ layout }: PublishedTable): string {
  const folder = quoteLiteral(layout?.pathsFrom?.replace(/\/?$/, '/') ?? '');
  return `filehand, ${folder} || filehand AS on_disk, utdatetime, ra, dec`;
}
