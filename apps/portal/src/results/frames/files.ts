import type {
  ColumnInfo,
  Companion,
  FileSelection,
  JobDetails,
  SelectedFile,
} from '../../../contract';
import { pathOnHost } from '../../service/base-path';
import { address, getJson, request } from '../../service/http';
import { formOf, withUploads, type Row, type Upload } from '../../service/tap';
import { cellText, counted } from '../../site/format';
import type { Ready } from '../use-download';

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

/** Some of a table's files. */
export interface Wanted {
  readonly table: string;
  /** A list with a file on each line, or a query that selects the file column. */
  readonly by: { readonly file: string } | { readonly query: string };
  readonly uploads?: readonly Upload[];
  readonly companions?: readonly Companion[];
}

function fieldsOf({ by, companions = [] }: Wanted, format: string): Record<string, string> {
  return { ...by, format, ...(companions.length > 0 && { with: companions.join() }) };
}

export function findFiles(wanted: Wanted, signal: AbortSignal): Promise<FileSelection> {
  const options = withUploads(fieldsOf(wanted, 'json'), wanted.uploads ?? []);
  return getJson(filesPath(wanted.table), { ...options, signal });
}

/** Asks for the files again, since the session may have ended, which would silently leave some out. */
export async function prepareFiles(
  wanted: Wanted,
  format: string,
  expected: number,
  signal: AbortSignal,
): Promise<Ready> {
  const { files } = await findFiles(wanted, signal);
  if (files.length < expected)
    throw new Error(`Only ${counted(files.length, 'file')} can be had now.`);
  return {
    path: filesPath(wanted.table),
    fields: formOf(fieldsOf(wanted, format), wanted.uploads),
  };
}

export function totalSize(files: readonly SelectedFile[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** A file by its own table, which for a product or an ObsCore row is not the result's. */
export interface FileInTable {
  readonly table: string;
  readonly path: string;
}

/** Its address is /files/TABLE/PATH. */
export function placeOf({ url }: SelectedFile): FileInTable {
  const route = new URL(url).pathname.slice(pathOnHost('/files/').length);
  const [table = '', ...folders] = route.split('/').map(decodeURIComponent);
  return { table, path: folders.join('/') };
}

export function nameIn(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether it can have a preview, a header and a place in the viewer. */
export function isStoredFits({ path, link }: SelectedFile): boolean {
  return link === undefined && /\.(fits?|fts|fz)(\.gz)?$/i.test(path);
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
