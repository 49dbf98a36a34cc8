import { batchRows, firstRows, type OutgoingTable, type RowBatch } from '@almagest/formats';
import { ArchiveError } from '../errors';
import type { Meter, Quota } from '../fairness/quota';
import {
  readOutputFormat,
  requestedFormat,
  requireRoomFor,
  type OutputFormat,
} from '../query/request';
import type { ByteRange, Store } from '../storage/store';
import { jobFolder, type Job, type JobResult } from './records/job';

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
    private readonly quota: Quota,
  ) {}

  async saveRows(job: Job, batches: AsyncIterable<RowBatch>, meter: Meter): Promise<void> {
    async function* bytes(): AsyncGenerator<Buffer> {
      for await (const batch of batches) yield batch.bytes;
    }
    await this.store.put(`${attemptFolder(job)}/rows`, meter.pass(bytes()));
  }

  /** A finished job's result: in the format that it asked for, or in another. */
  async open(job: Job, formatName?: string): Promise<StoredResult> {
    const result = resultOf(job);
    const output = readOutputFormat(formatName ?? requestedFormat(job.parameters));
    requireRoomFor(result.fields.length, output.format);
    const key = resultKey(job, output);
    const size = (await this.store.size(key)) ?? (await this.renderOnce(key, job, result, output));
    return { ...output, size, read: (range) => this.store.read(key, range) };
  }

  /** The first rows of a finished job, for a writer whose output is not kept. */
  async table(job: Job, maxRows = Infinity): Promise<OutgoingTable> {
    const { fields } = resultOf(job);
    await this.requireRows(job);
    const stored = batchRows(this.store.read(`${attemptFolder(job)}/rows`));
    async function* batches(): AsyncGenerator<RowBatch> {
      let left = maxRows;
      for await (const batch of stored) {
        yield batch.count > left ? firstRows(batch, left) : batch;
        if ((left -= batch.count) <= 0) return;
      }
    }
    return { fields, batches: batches() };
  }

  /** Writes the saved rows in a format, and gives the size. */
  render(
    job: Job,
    { fields, links, overflowed }: Pick<JobResult, 'fields' | 'links' | 'overflowed'>,
    output: OutputFormat,
    meter: Meter,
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
    return this.store.put(resultKey(job, output), meter.pass(until(signal, bytes)));
  }

  discard(job: Job): Promise<void> {
    return this.store.remove(attemptFolder(job));
  }

  private async requireRows(job: Job): Promise<void> {
    if ((await this.store.size(`${attemptFolder(job)}/rows`)) === undefined)
      throw new ArchiveError('not-found', "The job's result is no longer stored.");
  }

  private renderOnce(
    key: string,
    job: Job,
    result: JobResult,
    output: OutputFormat,
  ): Promise<number> {
    const work =
      this.rendering.get(key) ??
      this.renderLater(job, result, output).finally(() => this.rendering.delete(key));
    this.rendering.set(key, work);
    return work;
  }

  private async renderLater(job: Job, result: JobResult, output: OutputFormat): Promise<number> {
    await this.requireRows(job);
    const size = await this.render(job, result, output, await this.quota.meterFor(job.account));
    await this.quota.charge(job.id, size);
    return size;
  }
}

function resultOf({ phase, error, result }: Job): JobResult {
  if (phase === 'ERROR') throw new ArchiveError('invalid', error ?? '');
  if (!result) throw new ArchiveError('not-found', `The job is ${phase}, and has no result.`);
  return result;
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
