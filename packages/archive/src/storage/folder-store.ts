import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DraftRemoved, explainDiskError, storageFault, type ByteRange, type Store } from './store';

const BUFFER_SIZE = 256 * 1024;

export class FolderStore implements Store {
  private readonly drafts: string;

  constructor(private readonly root: string) {
    this.drafts = join(root, 'drafts');
  }

  async put(key: string, chunks: AsyncIterable<Buffer>, signal?: AbortSignal): Promise<number> {
    const [path, draft] = [join(this.root, key), join(this.drafts, `${randomUUID()}.part`)];
    // A slow query writes nothing for a long time, and its draft must not look abandoned.
    const timer = setInterval(
      () => void utimes(draft, new Date(), new Date()).catch(() => undefined),
      1000,
    );
    try {
      await mkdir(this.drafts, { recursive: true, mode: 0o700 });
      // Flushed, so that a power cut leaves no finished job with half a file.
      const file = createWriteStream(draft, { highWaterMark: BUFFER_SIZE, flush: true });
      await pipeline(chunks, file, { signal });
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      if (!(await unlessAbsent(rename(draft, path).then(() => true)))) throw new DraftRemoved();
      return file.bytesWritten;
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      signal?.throwIfAborted();
      throw explainDiskError(error);
    } finally {
      clearInterval(timer);
    }
  }

  async size(key: string): Promise<number | undefined> {
    return (await unlessAbsent(stat(join(this.root, key))))?.size;
  }

  async *read(key: string, range?: ByteRange): AsyncGenerator<Buffer> {
    yield* createReadStream(join(this.root, key), {
      ...range,
      highWaterMark: BUFFER_SIZE,
    }) as AsyncIterable<Buffer>;
  }

  async *list(prefix: string): AsyncGenerator<string> {
    const entries = await unlessAbsent(readdir(join(this.root, prefix), { withFileTypes: true }));
    for (const entry of entries ?? []) {
      const key = `${prefix}/${entry.name}`;
      if (entry.isDirectory()) yield* this.list(key);
      else yield key;
    }
  }

  async remove(prefix: string): Promise<void> {
    const path = join(this.root, prefix);
    const removing = rm(path, { recursive: true, force: true, maxRetries: 3 }).then(() => true);
    // Node reports a file that it is not permitted to remove as ENOTDIR, as if the folder were absent.
    if (!(await unlessAbsent(removing)) && (await unlessAbsent(stat(path))))
      throw storageFault(
        'does not permit removing a file',
        new Error(`A file in ${path} is immutable, or belongs to another user.`),
      );
  }

  async removeDrafts(idleSeconds: number): Promise<void> {
    for (const name of (await unlessAbsent(readdir(this.drafts))) ?? []) {
      const draft = join(this.drafts, name);
      const touched = (await unlessAbsent(stat(draft)))?.mtimeMs ?? Infinity;
      if (Date.now() - touched > 1000 * idleSeconds) await rm(draft, { force: true });
    }
  }
}

async function unlessAbsent<Found>(looking: Promise<Found>): Promise<Found | undefined> {
  try {
    return await looking;
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
