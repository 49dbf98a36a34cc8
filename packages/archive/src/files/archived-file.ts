import { fileUrls, linkUrl, relativePath } from '../catalog/file-addresses';
import { publicName } from '../catalog/metadata';
import type { FileTable } from './file-keys';
import { RootFolder, type FileOnDisk } from './root-folder';

/** Each look at a file is a round trip to another thread, and perhaps to a network's disk. */
const LOOKS_AT_ONCE = 16;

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

/** The files that visible rows name, by their values. Those that are missing or outside the table's root are left out. */
export async function filesNamedBy(
  table: FileTable,
  values: Iterable<string>,
  serviceUrl: string,
  signal: AbortSignal,
): Promise<Map<string, ArchivedFile>> {
  const { source } = table;
  const [tableName, urlOf] = [publicName(table), fileUrls(table, serviceUrl)];
  const named = (value: string): NamedFile => ({
    value,
    path: relativePath(value),
    url: urlOf(value),
    table,
    tableName,
  });
  const safe = [...new Set(values)].filter(isSafe);
  if (source.url !== undefined)
    return new Map(
      safe.map((value) => [value, { ...named(value), link: linkUrl(source.url, value) }]),
    );

  const [root, files, open] = [
    new RootFolder(source.root),
    new Map<string, ArchivedFile>(),
    safe.values(),
  ];
  const lookOn = async (): Promise<void> => {
    for (const value of open) {
      signal.throwIfAborted();
      const file = await root.find(value);
      if (file) files.set(value, Object.assign(named(value), file));
    }
  };
  await Promise.all(Array.from({ length: LOOKS_AT_ONCE }, lookOn));
  return files;
}

/** A path with `..` could lead out of the root, or out of the folder into which a user downloads. */
function isSafe(value: string): boolean {
  return /[^/]$/.test(value) && !/(^|[/\\])\.\.([/\\]|$)/.test(value);
}
