import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { appendFile, mkdir, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checksumLine, isPlainPath, sha256Of } from './checksums';
import { CHECKSUMS, MANIFEST, PRIVATE_FILE, PRIVATE_FOLDER } from './layout';
import type { Manifest } from './manifest';

/** A backup that is being written, in a folder of its own. */
export class Draft {
  private files = 0;
  private bytes = 0;

  constructor(readonly folder: string) {}

  /** If the bytes break off, the file is left out. */
  async add(path: string, chunks: AsyncIterable<Buffer>, signal: AbortSignal): Promise<void> {
    if (!isPlainPath(path)) throw new Error(`A backup cannot hold a file named ${path}.`);
    const target = join(this.folder, path);
    const hash = createHash('sha256');
    async function* hashed(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    }
    await mkdir(dirname(target), { recursive: true, mode: PRIVATE_FOLDER });
    const file = createWriteStream(target, { mode: PRIVATE_FILE, flush: true });
    try {
      await pipeline(hashed(), file, { signal });
    } catch (error) {
      await rm(target, { force: true });
      throw error;
    }
    const line = checksumLine({ path, sha256: hash.digest('hex') });
    await appendFile(join(this.folder, CHECKSUMS), line, { mode: PRIVATE_FILE });
    this.files++;
    this.bytes += file.bytesWritten;
  }

  /** Writes the manifest, once all else is on the disk. */
  async finish(described: Omit<Manifest, 'files' | 'bytes' | 'checksums'>): Promise<Manifest> {
    const list = join(this.folder, CHECKSUMS);
    await flush(list);
    const { files, bytes } = this;
    const manifest = { ...described, files, bytes, checksums: await sha256Of(list) };
    await writeFile(join(this.folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`, {
      mode: PRIVATE_FILE,
      flush: true,
    });
    return manifest;
  }
}

/** Makes a file, or the names in a folder, outlive a power cut. */
export async function flush(path: string): Promise<void> {
  const handle = await open(path);
  try {
    await handle.sync();
  } catch (error) {
    // Windows and some network file systems cannot do this for a folder.
    if (!/^(EINVAL|EPERM|ENOTSUP)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    await handle.close();
  }
}
