import { OpenFile } from '../open-file';
import { batchRows, type RowBatch } from './batches';

const MEMORY_LIMIT = 4 * 1024 * 1024;

/** Keeps rows for a second pass: a few in memory, the rest on disk. */
export class Spool {
  private readonly held: RowBatch[] = [];
  private size = 0;
  private file: OpenFile | undefined;

  constructor(private readonly folder?: string) {}

  async add(batch: RowBatch): Promise<void> {
    this.size += batch.bytes.length;
    if (this.size <= MEMORY_LIMIT) this.held.push(batch);
    else await (this.file ??= await OpenFile.temporary(this.folder)).append(batch.bytes);
  }

  async *replay(): AsyncGenerator<RowBatch> {
    yield* this.held;
    if (this.file) yield* batchRows(this.file.chunks());
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}
