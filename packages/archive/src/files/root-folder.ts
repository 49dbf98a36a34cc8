import { constants } from 'node:fs';
import { open, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { OpenFile } from '@almagest/formats';
import { logOutage } from '../log';

/** The ways in which a path names nothing that can be served. */
const ABSENT = /^(ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG|EACCES)$/;

export interface FileOnDisk {
  readonly size: number;
  readonly modified: Date;
  /** Undefined if it has gone since. The caller closes it. */
  readonly open: () => Promise<OpenFile | undefined>;
}

/**
 * The regular file that a row's value names, if that lies in the root once all links are followed.
 * The value is a path from the root, or else a whole path that begins with the root.
 */
export function findInRoot(root: string, value: string): Promise<FileOnDisk | undefined> {
  return unlessAbsent(async () => {
    const path = await confined(root, value);
    const stats = path && (await stat(path));
    if (!stats || !stats.isFile()) return undefined;
    return {
      size: stats.size,
      modified: stats.mtime,
      open: () => unlessAbsent(() => openIn(root, value)),
    };
  });
}

async function confined(root: string, value: string): Promise<string | undefined> {
  const inside = (folder: string, path: string): boolean => path.startsWith(join(folder, sep));
  const realRoot = await realpath(root).catch((error: unknown) => {
    logOutage(`looking for the folder ${root}`, error);
    throw error;
  });
  const path = await realpath(
    inside(root, value) || inside(realRoot, value) ? value : join(root, value),
  );
  return inside(realRoot, path) ? path : undefined;
}

async function openIn(root: string, value: string): Promise<OpenFile | undefined> {
  const path = await confined(root, value);
  // A link or a pipe that was put there a moment ago is neither followed nor waited for.
  return path === undefined
    ? undefined
    : OpenFile.of(
        await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK),
      );
}

async function unlessAbsent<Found>(
  look: () => Promise<Found | undefined>,
): Promise<Found | undefined> {
  try {
    return await look();
  } catch (error) {
    if (ABSENT.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
