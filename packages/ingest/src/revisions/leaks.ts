import { invalid, type PublishedTable } from '@almagest/archive';
import { readMetadata, storedName, TODAY, type Queryable } from '@almagest/archive/publishing';
import { readDecisions } from '../decisions/decisions';
import { ruledDayOf } from '../decisions/release-rule';
import { findLeak, mayShareFiles } from '../decisions/shared-files';

/**
 * Notes on the files that a table gives away although another holds them back. With `isStrict`, one that
 * a decision holds is refused. `unarranged` is a SELECT of the table's rows, if they are not stored yet.
 */
export async function checkLeaks(
  client: Queryable,
  table: PublishedTable,
  { isStrict, unarranged }: { readonly isStrict: boolean; readonly unarranged: string | undefined },
): Promise<string[]> {
  if (!table.features.files) return [];
  const others = (await readMetadata(client)).tables.filter((other) => mayShareFiles(table, other));
  if (others.length === 0) return [];
  const isOpen = unarranged ? await isOpenSql(client, table) : 'true';
  const openRows = `SELECT * FROM (${unarranged ?? `TABLE ${storedName(table)}`}) AS loaded_row WHERE ${isOpen}`;
  const notes: string[] = [];
  for (const other of others) {
    const leak = await findLeak(client, table, openRows, other);
    if (leak?.isDecided && isStrict) throw invalid(leak.message);
    if (leak) notes.push(leak.message);
  }
  return notes;
}

/** The SQL for whether the row `loaded_row` is public today, for a table whose rows are not arranged yet. */
export async function isOpenSql(client: Queryable, table: PublishedTable): Promise<string> {
  const { embargo } = table.features;
  return embargo
    ? `${ruledDayOf(table, embargo, await readDecisions(client, table)).sql} <= ${TODAY}`
    : 'true';
}

/** Notes on the files that other loaded tables give away although this one holds them back. */
export async function notesOnLeaksOf(client: Queryable, table: PublishedTable): Promise<string[]> {
  if (!table.features.files) return [];
  const notes: string[] = [];
  for (const other of (await readMetadata(client)).tables) {
    if (other.origin === 'adopted' || !mayShareFiles(table, other)) continue;
    const leak = await findLeak(client, other, `TABLE ${storedName(other)}`, table);
    if (leak) notes.push(leak.message);
  }
  return notes;
}
