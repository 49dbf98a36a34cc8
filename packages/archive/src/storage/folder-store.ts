import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ArchiveError } from '../errors';
import type { ByteRange, Store } from './store';

const BUFFER_SIZE = 256 * 1024;

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: 'is full',
  EDQUOT: 'is full',
  EACCES: 'cannot be written to',
  EROFS: 'cannot be written to',
  ENOTDIR: 'cannot be written to',
};

export class FolderStore implements Store {
  constructor(private readonly root: string) {}

  async put(key: string, chunks: AsyncIterable<Buffer>): Promise<number> {
    const path = join(this.root, key);
    const draft = `${path}.${randomUUID()}.part`;
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      const file = createWriteStream(draft, { highWaterMark: BUFFER_SIZE });
      await pipeline(chunks, file);
      await rename(draft, path);
      return file.bytesWritten;
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
      throw reason
        ? new ArchiveError('unavailable', `The service's storage ${reason}.`, { cause: error })
        : error;
    }
  }

  async size(key: string): Promise<number | undefined> {
    try {
      return (await stat(join(this.root, key))).size;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }

  async *read(key: string, range?: ByteRange): AsyncGenerator<Buffer> {
    yield* createReadStream(join(this.root, key), {
      ...range,
      highWaterMark: BUFFER_SIZE,
    }) as AsyncIterable<Buffer>;
  }

  remove(prefix: string): Promise<void> {
    return rm(join(this.root, prefix), { recursive: true, force: true, maxRetries: 3 });
  }
}
