import { constants, lstat as lstatWithCallback, type Stats } from 'node:fs';
import { open, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { OpenFile } from '@almagest/formats';
import { logOutage } from '../log';

/** That of fs/promises makes two buffers for each call, and collecting them takes longer than the call. */
const lstat = promisify(lstatWithCallback);

/** The ways in which a path names nothing that can be served. */
const ABSENT = /^(ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG|EACCES)$/;

export interface FileOnDisk {
  readonly size: number;
  readonly modified: Date;
  /** Undefined if it has gone since. The caller closes it. */
  readonly open: () => Promise<OpenFile | undefined>;
}

/**
 * The folder that a table serves, for the length of one look-up. It follows the links of each folder
 * once, so that a further file there costs one call of the system.
 */
export class RootFolder {
  private realRoot: Promise<string> | undefined;
  private readonly realFolders = new Map<string, Promise<string>>();

  constructor(private readonly root: string) {}

  /**
   * The regular file that a row's value names, if that lies in the root once all links are followed.
   * The value is a path from the root, or else a whole path that begins with the root.
   */
  async find(value: string): Promise<FileOnDisk | undefined> {
    const found = await this.locate(value).catch(unlessAbsent);
    return (
      found && {
        size: found.stats.size,
        modified: found.stats.mtime,
        open: opener(this.root, value),
      }
    );
  }

  async open(value: string): Promise<OpenFile | undefined> {
    const found = await this.locate(value);
    // A link or a pipe that was put there a moment ago is neither followed nor waited for.
    const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
    return found && OpenFile.of(await open(found.path, flags));
  }

  private async locate(value: string): Promise<{ path: string; stats: Stats } | undefined> {
    const { root } = this;
    const realRoot = await (this.realRoot ??= realpath(root).catch((error: unknown) => {
      logOutage(`looking for the folder ${root}`, error);
      throw error;
    }));
    const written = isIn(root, value) || isIn(realRoot, value) ? value : join(root, value);
    let path = join(await this.realFolder(dirname(written)), basename(written));
    let stats = await lstat(path);
    if (stats.isSymbolicLink()) stats = await stat((path = await realpath(path)));
    return stats.isFile() && isIn(realRoot, path) ? { path, stats } : undefined;
  }

  private realFolder(folder: string): Promise<string> {
    const real = this.realFolders.get(folder) ?? realpath(folder);
    this.realFolders.set(folder, real);
    return real;
  }
}

/** A file may be opened long after it was found, and so is looked for anew. */
function opener(root: string, value: string): FileOnDisk['open'] {
  return () => new RootFolder(root).open(value).catch(unlessAbsent);
}

function isIn(folder: string, path: string): boolean {
  return path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

function unlessAbsent(error: unknown): undefined {
  if (ABSENT.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
  throw error;
}
