import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { batchRows, type RowBatch } from './batches';

const MEMORY_LIMIT = 4 * 1024 * 1024;
const READ_SIZE = 256 * 1024;

/** Keeps rows for a second pass: a few in memory, the rest on disk. */
export class Spool {
  private readonly held: RowBatch[] = [];
  private size = 0;
  private file: FileHandle | undefined;

  constructor(private readonly folder = tmpdir()) {}

  async add(batch: RowBatch): Promise<void> {
    this.size += batch.bytes.length;
    if (this.size <= MEMORY_LIMIT) {
      this.held.push(batch);
      return;
    }
    if (!this.file) {
      const path = join(this.folder, `almagest-spool-${randomUUID()}`);
      this.file = await open(path, 'wx+', 0o600);
      // Without a name, the file goes with the process however that ends.
      await unlink(path);
    }
    await this.file.writeFile(batch.bytes);
  }

  async *replay(): AsyncGenerator<RowBatch> {
    yield* this.held;
    if (this.file)
      yield* batchRows(
        this.file.createReadStream({ start: 0, autoClose: false, highWaterMark: READ_SIZE }),
      );
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
