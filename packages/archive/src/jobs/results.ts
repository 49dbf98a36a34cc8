import { batchRows, type RowBatch } from '@almagest/formats';
import { ArchiveError } from '../errors';
import {
  readOutputFormat,
  requestedFormat,
  requireRoomFor,
  type OutputFormat,
} from '../query/request';
import type { ByteRange, Store } from '../storage/store';
import { jobFolder, type Job, type JobResult } from './job';

export interface StoredResult extends OutputFormat {
  readonly size: number;
  readonly read: (range?: ByteRange) => AsyncIterable<Buffer>;
}

/** A job keeps its packed rows, and each format that was asked of it, in the folder of its attempt. */
export class Results {
  private readonly rendering = new Map<string, Promise<number>>();

  constructor(
    private readonly store: Store,
    private readonly spoolFolder: string,
  ) {}

  async saveRows(job: Job, batches: AsyncIterable<RowBatch>): Promise<void> {
    async function* bytes(): AsyncGenerator<Buffer> {
      for await (const batch of batches) yield batch.bytes;
    }
    await this.store.put(`${attemptFolder(job)}/rows`, bytes());
  }

  /** A finished job's result: in the format that it asked for, or in another. */
  async open(job: Job, formatName?: string): Promise<StoredResult> {
    if (job.phase === 'ERROR') throw new ArchiveError('invalid', job.error ?? '');
    if (!job.result)
      throw new ArchiveError('not-found', `The job is ${job.phase}, and has no result.`);
    const output = readOutputFormat(formatName ?? requestedFormat(job.parameters));
    requireRoomFor(job.result.fields.length, output.format);
    const key = resultKey(job, output);
    const size =
      (await this.store.size(key)) ?? (await this.renderOnce(key, job, job.result, output));
    return { ...output, size, read: (range) => this.store.read(key, range) };
  }

  /** Writes the saved rows in a format, and gives the size. */
  render(
    job: Job,
    { fields, links, overflowed }: Pick<JobResult, 'fields' | 'links' | 'overflowed'>,
    output: OutputFormat,
    signal?: AbortSignal,
  ): Promise<number> {
    const { query = '', tapclient } = job.parameters;
    const stored = batchRows(this.store.read(`${attemptFolder(job)}/rows`));
    const table = {
      fields,
      links,
      batches: until(signal, stored),
      overflowed: () => overflowed,
      infos: { QUERY: query },
    };
    const bytes = output.format.write(table, {
      namesAsIds: tapclient !== undefined,
      spoolFolder: this.spoolFolder,
    });
    return this.store.put(resultKey(job, output), until(signal, bytes));
  }

  discard(job: Job): Promise<void> {
    return this.store.remove(attemptFolder(job));
  }

  private async renderOnce(
    key: string,
    job: Job,
    result: JobResult,
    output: OutputFormat,
  ): Promise<number> {
    if ((await this.store.size(`${attemptFolder(job)}/rows`)) === undefined) {
      throw new ArchiveError('not-found', "The job's result is no longer stored.");
    }
    const work =
      this.rendering.get(key) ??
      this.render(job, result, output).finally(() => this.rendering.delete(key));
    this.rendering.set(key, work);
    return work;
  }
}

function attemptFolder({ id, attempt }: Job): string {
  return `${jobFolder(id)}/${attempt}`;
}

function resultKey(job: Job, { format }: OutputFormat): string {
  return `${attemptFolder(job)}/result.${format.names[0].replace('/', '-')}`;
}

async function* until<Item>(
  signal: AbortSignal | undefined,
  items: AsyncIterable<Item>,
): AsyncGenerator<Item> {
  for await (const item of items) {
    signal?.throwIfAborted();
    yield item;
  }
}
