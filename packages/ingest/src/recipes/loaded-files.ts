import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { withReadMes, type FileOptions } from '../sources/cds-files';
import { inFile } from '../sources/table-files';

/** A file of rows, or a folder of Parquet files, as it was when it was loaded. */
export interface LoadedFile {
  readonly path: string;
  readonly size: number;
  /** In milliseconds. While this and the size stay, the file is not read again. */
  readonly modified: number;
  /** The SHA-256 of its bytes. A file that is only copied or moved keeps it. */
  readonly digest: string;
  /** `ingest` loaded it, so the archive's file may not know of it. */
  readonly isByHand?: boolean | undefined;
  /** Another file was appended from the same path, so this one's rows cannot be loaded again. */
  readonly isOverwritten?: boolean | undefined;
}

export interface LoadedFiles {
  /** What the operator named, as absolute paths that may have wildcards. */
  readonly patterns: readonly string[];
  /** In the order of loading. A table of headers has none here, since its rows tell of its files. */
  readonly files: readonly LoadedFile[];
}

/** The files that reading these paths depends on, as they are now. A CDS ReadMe brings its files of rows. */
export async function fingerprint(
  paths: readonly string[],
  options: FileOptions,
  known: readonly LoadedFile[] = [],
): Promise<LoadedFile[]> {
  const read = (await withReadMes(paths, options)).map(({ path }) => path);
  const all = [...(options.readme ? [options.readme] : []), ...paths, ...read];
  const byPath = new Map(known.map((file) => [file.path, file]));
  const files: LoadedFile[] = [];
  for (const path of new Set(all.map((one) => resolve(one))))
    files.push(
      await describe(path, byPath.get(path)).catch((error: unknown) => {
        throw inFile(path, error);
      }),
    );
  return files;
}

async function describe(path: string, known: LoadedFile | undefined): Promise<LoadedFile> {
  const isFolder = (await stat(path)).isDirectory();
  const names = isFolder ? (await readdir(path, { recursive: true })).sort() : [''];
  const members: string[] = [];
  let [size, modified] = [0, 0];
  for (const name of names) {
    const stats = await stat(join(path, name));
    if (!stats.isFile()) continue;
    members.push(name);
    size += stats.size;
    modified = Math.max(modified, stats.mtimeMs);
  }
  if (known?.size === size && known.modified === modified)
    return { path, size, modified, digest: known.digest };
  const hash = createHash('sha256');
  for (const name of members) await feed(hash.update(name), join(path, name));
  return { path, size, modified, digest: hash.digest('hex') };
}

async function feed(hash: Hash, path: string, size = Infinity): Promise<Hash> {
  for await (const chunk of createReadStream(path, { end: size - 1 })) hash.update(chunk as Buffer);
  return hash;
}

/** Whether a file has only had more written at its end. */
export async function hasOnlyGrown(before: LoadedFile, now: LoadedFile): Promise<boolean> {
  if (before.size === 0 || now.size <= before.size || !(await stat(now.path)).isFile())
    return false;
  return (await feed(createHash('sha256'), now.path, before.size)).digest('hex') === before.digest;
}

export interface FileChanges {
  /** Loaded, and no longer found or named. */
  readonly missing: readonly LoadedFile[];
  /** Loaded files that have another content now, or another place in the order, each with what is in its place. */
  readonly changed: readonly (readonly [before: LoadedFile, now: LoadedFile | undefined])[];
  /** They come after all that were loaded. */
  readonly added: readonly LoadedFile[];
}

export function compareFiles(
  loaded: readonly LoadedFile[],
  now: readonly LoadedFile[],
): FileChanges {
  const traces = new Set(now.flatMap(({ path, digest }) => [basename(path), digest]));
  const isFound = ({ path, digest, isOverwritten }: LoadedFile): boolean =>
    traces.has(digest) || (!isOverwritten && traces.has(basename(path)));
  const found = loaded.filter(isFound);
  return {
    missing: loaded.filter((file) => !isFound(file)),
    changed: found.flatMap((file, index) =>
      file.digest === now[index]?.digest ? [] : [[file, now[index]] as const],
    ),
    added: now.slice(found.length),
  };
}

/** The record after `ingest` has loaded more files. One that is loaded again moves to the end. */
export function withMoreFiles(earlier: LoadedFiles | undefined, more: LoadedFiles): LoadedFiles {
  const digests = new Map(more.files.map(({ path, digest }) => [path, digest]));
  // One entry for each path is enough to tell that some rows have no file.
  const older = new Map<string, LoadedFile>();
  for (const file of earlier?.files ?? []) {
    const digest = digests.get(file.path);
    if (digest === file.digest) continue;
    const isOverwritten = digest !== undefined || file.isOverwritten;
    older.set(`${String(isOverwritten)} ${file.path}`, { ...file, isOverwritten });
  }
  return {
    patterns: [...new Set([...(earlier?.patterns ?? []), ...more.patterns])],
    files: [...older.values(), ...more.files],
  };
}
