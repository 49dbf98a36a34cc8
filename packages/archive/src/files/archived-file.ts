import { fileUrl, linkUrl, relativePath } from '../catalog/file-addresses';
import { publicName } from '../catalog/metadata';
import type { FileTable } from './file-keys';
import { findInRoot, type FileOnDisk } from './root-folder';

/** On a network's disk, each look at a file takes a round trip. */
const LOOKS_AT_ONCE = 3;

interface NamedFile {
  /** As its row has it. */
  readonly value: string;
  /** Relative, with slashes. */
  readonly path: string;
  /** The beginning of `path` that keeps it apart from other tables' files, if it has one. */
  readonly folder?: string;
  /** Its address in this archive. */
  readonly url: string;
  /** The table whose row names it. */
  readonly table: FileTable;
  readonly tableName: string;
}

export interface StoredFile extends NamedFile, FileOnDisk {
  readonly link?: undefined;
}

/** A file that another archive holds. Its address here only leads there. */
export interface LinkedFile extends NamedFile {
  readonly link: string;
  readonly size?: undefined;
}

export type ArchivedFile = StoredFile | LinkedFile;

export function isStored(file: ArchivedFile): file is StoredFile {
  return file.link === undefined;
}

/** The file that a visible row names, unless it is missing or outside the table's root. */
async function fileNamedBy(
  table: FileTable,
  value: string,
  serviceUrl: string,
): Promise<ArchivedFile | undefined> {
  const { source } = table;
  const path = relativePath(value);
  // Such a path could lead out of the root, or out of the folder into which a user downloads.
  if (path === '' || value.split(/[/\\]/).includes('..')) return undefined;
  const named = {
    value,
    path,
    url: fileUrl(table, value, serviceUrl),
    table,
    tableName: publicName(table),
  };
  if (source.url !== undefined) return { ...named, link: linkUrl(source.url, value) };
  const file = await findInRoot(source.root, value);
  return file && { ...file, ...named };
}

/** By value. Those that name no file are left out. */
export async function filesNamedBy(
  table: FileTable,
  values: Iterable<string>,
  serviceUrl: string,
  signal: AbortSignal,
): Promise<Map<string, ArchivedFile>> {
  const files = new Map<string, ArchivedFile>();
  const open = new Set(values).values();
  const lookOn = async (): Promise<void> => {
    for (const value of open) {
      signal.throwIfAborted();
      const file = await fileNamedBy(table, value, serviceUrl);
      if (file) files.set(value, file);
    }
  };
  await Promise.all(Array.from({ length: LOOKS_AT_ONCE }, lookOn));
  return files;
}
