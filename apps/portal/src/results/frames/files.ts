import type { ColumnInfo, FileSelection, JobDetails } from '../../../contract';
import { address, getJson, posting, request } from '../../service/http';
import type { Row } from '../../service/tap';
import { cellText } from '../../site/format';

export type FileColumn = NonNullable<JobDetails['files']>;

/** The service makes this many previews and headers for one caller at a time, and refuses more. */
const VIEWS_AT_ONCE = 2;

/** Gives the path or the ID by which a row names its file. It is empty if the row has none. */
export function fileReader(
  columns: readonly ColumnInfo[],
  files: FileColumn,
): (row: Row | undefined) => string {
  const index = columns.findIndex(({ name }) => name === files.column);
  return (row) => cellText(row?.[index]);
}

/** By table, the file columns among those at the given places. If none is there, all of them. */
export function fileColumnsOf(
  { columns, files, moreFiles = [] }: JobDetails,
  places: readonly number[],
): [table: string, columns: string[]][] {
  const all = files ? [files, ...moreFiles] : [];
  const shown = all.filter(({ column }) => places.some((place) => columns[place]?.name === column));
  const byTable = new Map<string, string[]>();
  for (const { table, column } of shown.length > 0 ? shown : all)
    byTable.set(table, [...(byTable.get(table) ?? []), column]);
  return [...byTable];
}

export function filesPath(table: string): string {
  return `/api/files/${encodeURIComponent(table)}`;
}

/** `list` has a file on each line. */
export function findFiles(
  table: string,
  list: string,
  signal: AbortSignal,
): Promise<FileSelection> {
  return getJson(filesPath(table), { ...posting({ file: list, format: 'json' }), signal });
}

let running = 0;
const waiting: (() => void)[] = [];

/**
 * Fetches a view in its turn. The signal drops it only while it waits: the service would count a
 * request that was broken off for a moment longer than this page does.
 */
export async function fetchView(
  table: string,
  file: string,
  view: 'preview' | 'header',
  signal: AbortSignal,
): Promise<Blob> {
  if (running < VIEWS_AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    signal.throwIfAborted();
    return await (await request(address(filesPath(table), { file, view }))).blob();
  } finally {
    const admitNext = waiting.shift();
    if (admitNext) admitNext();
    else running--;
  }
}
