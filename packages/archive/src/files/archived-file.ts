import { fileUrl, linkUrl, relativePath } from '../catalog/file-addresses';
import { publicName } from '../catalog/metadata';
import type { FileTable } from './file-keys';
import { findInRoot, type FileOnDisk } from './root-folder';

interface NamedFile {
  /** As its row has it. */
  readonly value: string;
  /** Relative, with slashes. */
  readonly path: string;
  /** Its address in this archive. */
  readonly url: string;
  /** The table whose row names it. */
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
export async function fileNamedBy(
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
    tableName: publicName(table),
  };
  if (source.url !== undefined) return { ...named, link: linkUrl(source.url, value) };
  const file = await findInRoot(source.root, value);
  return file && { ...file, ...named };
}
