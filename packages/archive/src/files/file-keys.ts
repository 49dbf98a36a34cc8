import { formatName } from '@almagest/adql';
import { adqlText } from '../catalog/adql-text';
import { defaultIdPrefix, relativePath, spellingsOf } from '../catalog/file-addresses';
import { publicName, type FileSource, type PublishedTable } from '../catalog/metadata';
import { enclosed } from '../catalog/obscore/mapping';
import type { Probe } from '../query/table-search';
import { MAX_PATH_LENGTH } from './selected-paths';

// How paths and IDs are written in the ADQL that looks for their rows.

/** In characters, for the values that one query asks for. A longer query would be translated in a child process. */
const LOOKUP_LENGTH = 24_000;

export interface FileTable extends PublishedTable {
  readonly source: FileSource;
}

/** Asks each table whether it knows any of DataLink's IDs. */
export function* probesFor(
  ids: readonly string[],
  tables: readonly FileTable[],
): Generator<Probe<FileTable>> {
  for (const table of tables) {
    const among = (key: string, values: Iterable<string>): string[] =>
      [...listsOf(values)].map((list) => `${key} IN (${list})`);
    const key = ownIdsOf(table);
    const paths = ids.map((id) => pathInId(table, id));
    const tests = [
      ...among(formatName(table.source.column), valuesFor(paths, table)),
      ...(key ? among(key, ids) : []),
    ];
    const query = `SELECT TOP 1 1 AS known FROM ${publicName(table)} WHERE ${tests.join(' OR ')}`;
    if (tests.length > 0) yield { subject: table, query };
  }
}

/** The values that rows may have for these paths. */
export function* valuesFor(paths: readonly string[], table?: FileTable): Generator<string> {
  // A table whose paths start from a folder may once have had absolute ones, and addresses with those.
  const folder = table?.layout?.pathsFrom && `${relativePath(table.layout.pathsFrom)}/`;
  for (const path of paths) {
    yield* new Set([path, ...spellingsOf(path)]);
    const bare = relativePath(path);
    if (folder && bare.startsWith(folder)) yield bare.slice(folder.length);
    for (const former of table?.layout?.formerRoots ?? []) yield `${former}/${bare}`;
  }
}

/** Lists of literals for IN, each short enough for one query. */
export function* listsOf(values: Iterable<string>): Generator<string> {
  let list = '';
  for (const value of values) {
    // No row can hold a NUL.
    if (value.length > MAX_PATH_LENGTH || value.includes('\0')) continue;
    list += `${list && ', '}${adqlText(value)}`;
    if (list.length < LOOKUP_LENGTH) continue;
    yield list;
    list = '';
  }
  if (list) yield list;
}

/** ADQL for `obs_publisher_did`, if the table's mapping states one. */
export function ownIdsOf({ features }: FileTable): string | undefined {
  const expression = features.obscore?.columns.obs_publisher_did;
  return expression && enclosed(expression);
}

/** The path in one of the table's default IDs. Any other ID is taken for a path. */
export function pathInId(table: FileTable, id: string): string {
  const prefix = [table, ...(table.layout?.formerNames ?? [])]
    .map(defaultIdPrefix)
    .find((start) => id.startsWith(start));
  // As a form's value, since that never throws for a stray percent sign.
  return prefix && id.length < prefix.length + 9 * MAX_PATH_LENGTH
    ? (new URLSearchParams(`p=${id.slice(prefix.length)}`).get('p') ?? '')
    : id;
}
