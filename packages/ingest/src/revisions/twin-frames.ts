import { quoteLiteral } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import { readMetadata, storedName, TODAY, type Queryable } from '@almagest/archive/publishing';
import { counted } from '../counted';
import { datedRowsOf } from '../decisions/hidden-rows';

// A frame's *twin* is another file of the same time and position: a reduced frame, an edited copy, or
// a copy in another table. Nothing proves that it should be held back too, so the operator is told.

const LOADED = 'pg_temp.loaded_frames';

/** Call this with the table of the rows that are being appended. */
export async function rememberLoaded(client: Queryable, incoming: string): Promise<void> {
  await client.query(
    `CREATE TEMPORARY TABLE ${LOADED} ON COMMIT DROP AS SELECT filehand FROM ${incoming}; ANALYZE ${LOADED}`,
  );
}

/**
 * Notes on the public frames of a load whose twins are hidden or withdrawn, in any table.
 * `unarranged` is a SELECT of the table's rows, if they are not stored yet.
 */
export async function notesOnTwins(
  client: Queryable,
  table: PublishedTable,
  { isAppend, unarranged }: { readonly isAppend: boolean; readonly unarranged: string | undefined },
): Promise<string[]> {
  if (!hasTimesAndPositions(table)) return [];
  const others = (await readMetadata(client)).tables.filter(
    (other) => hasTimesAndPositions(other) && publicName(other) !== publicName(table),
  );
  const own = await datedRowsOf(client, table, unarranged);
  // A time of exactly midnight is mostly a date alone, which a whole night shares.
  const open = `SELECT ${marksIn(table)} FROM (${own?.mayBePublic ?? unarranged ?? `TABLE ${storedName(table)}`}) AS loaded_row
    WHERE utdatetime::time <> '00:00' AND ${own ? `${own.day} <= ${TODAY}` : 'true'}
      ${isAppend ? `AND filehand IN (TABLE ${LOADED})` : ''}`;

  const notes: string[] = [];
  for (const holder of [table, ...others]) {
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
