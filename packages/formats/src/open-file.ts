import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CHUNK_SIZE = 128 * 1024;

interface Closable {
  close(): Promise<unknown>;
}

/** A file that can be read at any place, by several readers at once. */
export class OpenFile {
  /** Once it is aborted, reading fails. */
  signal: AbortSignal | undefined;
  private readonly dependents: Closable[] = [];

  private constructor(
    private readonly handle: FileHandle,
    public size: number,
  ) {}

  /** A pipe can be read only once, so it is copied first. */
  static async open(path: string): Promise<OpenFile> {
    const handle = await open(path);
    const stats = await handle.stat();
    return stats.isFile()
      ? new OpenFile(handle, stats.size)
      : OpenFile.holding(handle.createReadStream());
  }

  /** Takes over a regular file that is open already. */
  static async of(handle: FileHandle): Promise<OpenFile> {
    return new OpenFile(handle, (await handle.stat()).size);
  }

  /** A file without a name, which goes with the process however that ends. */
  static async temporary(folder = tmpdir()): Promise<OpenFile> {
    const path = join(folder, `almagest-${randomUUID()}`);
    const handle = await open(path, 'wx+', 0o600);
    await unlink(path);
    return new OpenFile(handle, 0);
  }

  /** A temporary file with these bytes. */
  static async holding(chunks: AsyncIterable<Buffer>, folder?: string): Promise<OpenFile> {
    const file = await OpenFile.temporary(folder);
    try {
      for await (const chunk of chunks) await file.append(chunk);
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async append(bytes: Buffer): Promise<void> {
    await this.handle.writeFile(bytes);
    this.size += bytes.length;
  }

  /** Fewer bytes than asked for mean that the file has ended. */
  async read(position: number, length: number): Promise<Buffer> {
    this.signal?.throwIfAborted();
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    if (bytes.length === 0) return bytes;
    const { bytesRead } = await this.handle.read(bytes, 0, bytes.length, position);
    return bytes.subarray(0, bytesRead);
  }

  async *chunks(size = CHUNK_SIZE, start = 0, end = this.size): AsyncGenerator<Buffer> {
    const readAt = (position: number): Promise<Buffer> =>
      this.read(position, Math.min(size, end - position));
    // One chunk is read while the last is used.
    let next: Promise<Buffer> | undefined;
    for (let position = start; position < end; position += size) {
      const chunk = await (next ?? readAt(position));
      next = readAt(position + size);
      next.catch(() => undefined);
      yield chunk;
    }
  }

  get descriptor(): number {
    return this.handle.fd;
  }

  /** Closes something else when this file is closed. */
  own<Other extends Closable>(other: Other): Other {
    this.dependents.push(other);
    return other;
  }

  async close(): Promise<void> {
    for (const other of this.dependents.splice(0)) await other.close();
    await this.handle.close();
  }
}
