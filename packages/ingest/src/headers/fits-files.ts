import { opendir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { FormatError } from '@almagest/formats';
import { isWithinAny } from '../sources/patterns';

const FITS_NAME = /^[^.].*\.(fits?|fts|fz)(\.gz)?$/i;

export interface FoundFile {
  readonly path: string;
  /** What its row calls it, if that is not its path. */
  readonly name?: string;
  readonly size: number;
  /** ISO 8601 without a zone, in UTC. */
  readonly modified: string;
}

export type OnFault = (path: string, error: unknown) => void;

/** Leaves out each path that the search of another one reaches, so that no file is read twice. */
export async function outermost(roots: readonly string[]): Promise<string[]> {
  const paths = new Set(roots.map((root) => resolve(root)));
  const kept: string[] = [];
  for (const path of paths) {
    const isInside = path !== dirname(path) && isWithinAny(paths, dirname(path));
    if (!isInside || (await isPassedOver(path))) kept.push(path);
  }
  return kept;
}

async function isPassedOver(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return !stats?.isDirectory() && !FITS_NAME.test(basename(path));
}

/** The FITS files in and below a folder. Links to files count; links to folders are not followed. `onOther` is told of the other files, and `onLink` of each link. */
export async function* findFitsFiles(
  root: string,
  onFault: OnFault,
  onOther: (path: string) => void,
  onLink: (path: string) => Promise<void>,
): AsyncGenerator<FoundFile> {
  if (!(await stat(root)).isDirectory()) {
    yield* describe(root, onFault);
    return;
  }
  for await (const entry of await opendir(root)) {
    const path = join(root, entry.name);
    try {
      if (entry.isSymbolicLink() && !entry.name.startsWith('.')) await onLink(path);
      if (entry.isDirectory() && !entry.name.startsWith('.'))
        yield* findFitsFiles(path, onFault, onOther, onLink);
      else if (FITS_NAME.test(entry.name)) yield* describe(path, onFault);
      else if (!entry.name.startsWith('.')) onOther(path);
    } catch (error) {
      onFault(path, error);
    }
  }
}

async function* describe(path: string, onFault: OnFault): AsyncGenerator<FoundFile> {
  const stats = await stat(path);
  if (stats.isFile())
    yield { path, size: stats.size, modified: stats.mtime.toISOString().slice(0, -1) };
  else onFault(path, new FormatError('It is not a regular file.'));
}
