import { setImmediate as nextTurn } from 'node:timers/promises';
import { OpenFile } from '../open-file';
import { batchRows, type RowBatch } from './batches';

const MEMORY_LIMIT = 4 * 1024 * 1024;

/** Keeps rows for a second pass: a few in memory, the rest on disk. */
export class Spool {
  private readonly held: RowBatch[] = [];
  private size = 0;
  private file: OpenFile | undefined;
  private writing: Promise<void> | undefined;

  constructor(private readonly folder?: string) {}

  async add(batch: RowBatch): Promise<void> {
    this.size += batch.bytes.length;
    if (this.size <= MEMORY_LIMIT) return void this.held.push(batch);
    // One batch is written while the next is made. A failure shows at the next step.
    await this.writing;
    this.file ??= await OpenFile.temporary(this.folder);
    this.writing = this.file.append(batch.bytes);
    this.writing.catch(() => undefined);
  }

  async *replay(): AsyncGenerator<RowBatch> {
    await this.writing;
    for (const batch of this.held) {
      yield batch;
      // Nothing else here would let other requests in.
      if (this.held.length > 1) await nextTurn();
    }
    if (this.file) yield* batchRows(this.file.chunks());
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
