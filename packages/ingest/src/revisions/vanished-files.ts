import { join } from 'node:path';
import type { Database, PublishedTable } from '@almagest/archive';
import { allRowsOf, storedColumn, storedName, type Queryable } from '@almagest/archive/publishing';
import { counted } from '../counted';
import { exists, isWithin } from '../sources/patterns';
import { inBatches } from '../tables/cursor';

const FILES_SHOWN = 3;

/** Whether the file is gone that a row names by this value. */
export type IsGone = (value: string) => Promise<boolean>;

export interface Vanished {
  readonly count: number;
  readonly shown: readonly string[];
}

export const NONE_VANISHED: Vanished = { count: 0, shown: [] };

/** For a table whose rows name files below a root, as `/files` finds them. */
function isGoneFrom(root: string): IsGone {
  return async (value) => !(await exists(isWithin(root, value) ? value : join(root, value)));
}

/** The values of `path` in a SELECT whose files are gone, some at a time. */
export async function* goneAmong(
  client: Queryable,
  select: string,
  isGone: IsGone,
): AsyncGenerator<string[]> {
  for await (const rows of inBatches<{ path: string }>(client, select)) {
    const gone = await Promise.all(rows.map(({ path }) => isGone(path)));
    yield rows.filter((_, index) => gone[index]).map(({ path }) => path);
  }
}

/** Looks for the file of each row, public or hidden. */
export function findVanished(
  database: Database,
  table: PublishedTable,
  column: string,
  isGone: IsGone,
): Promise<Vanished> {
  const path = storedColumn(table, column);
  const select = `SELECT ${path} AS path FROM (${allRowsOf(storedName(table), table.heldIn)}) AS known WHERE ${path} IS NOT NULL`;
  return database.transaction(async (client) => {
    let vanished = NONE_VANISHED;
    for await (const paths of goneAmong(client, select, isGone))
      vanished = {
        count: vanished.count + paths.length,
        shown: [...vanished.shown, ...paths].slice(0, FILES_SHOWN),
      };
    return vanished;
  });
}

/** The first files by name, each on a line of its own. */
export function listVanished({ count, shown }: Vanished): string {
  const more = count > shown.length ? [`and ${count - shown.length} more`] : [];
  return [...shown, ...more].map((line) => `\n  ${line}`).join('');
}

export function notesOnVanished(vanished: Vanished, advice: string): string[] {
  if (vanished.count === 0) return [];
  return [`Vanished: ${counted(vanished.count, 'file')}. ${advice}${listVanished(vanished)}`];
}

/** For a table of rows that name files. Its source decides whether their rows stay. */
export async function notesOnMissingFiles(
  database: Database,
  table: PublishedTable | undefined,
): Promise<string[]> {
  const files = table?.features.files;
  if (table?.origin !== 'files' || !files?.root) return [];
  const vanished = await findVanished(database, table, files.column, isGoneFrom(files.root));
  return notesOnVanished(
    vanished,
    `Rows name them, and they are not in ${files.root}, or not yet.`,
  );
}
