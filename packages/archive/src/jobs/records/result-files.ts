import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { batchRows, type RowBatch } from '@almagest/formats';
import { ArchiveError } from '../../errors';
import type { Meter } from '../../fairness/quota';
import type { OutputFormat } from '../../query/request';
import { resultInfos } from '../../query/result-infos';
import type { ResultWriter } from '../../query/result-writer';
import type { ByteRange, Store } from '../../storage/store';
import { cutRows } from '../extracts/cut-rows';
import type { Extract } from '../extracts/extract';
import { jobFolder, type Job, type JobResult } from './job';
import { formatKey } from './stored-formats';

type AttemptId = Pick<Job, 'id' | 'attempt'>;

/** One of a job's files: its result or an extract of that, in a format. */
export interface Rendition extends OutputFormat {
  /** The key of the extract. */
  readonly extract?: string | undefined;
}

/** What a link that needs no credentials leads to, and until when. */
export interface LinkRecord {
  readonly format: string;
  readonly extract: string | undefined;
  readonly expiresAt: string;
}

/** The small records that are kept beside a result, by their folders. */
interface Records {
  /** Tells a worker what to cut, since a list of rows is too long for Redis. Removing it cancels the work. */
  readonly extracts: Extract;
  readonly links: LinkRecord;
}

type RecordName<Kind extends keyof Records = keyof Records> = readonly [kind: Kind, key: string];

/** A job keeps its packed rows, and each format that was asked of it, in the folder of its attempt. */
export class ResultFiles {
  constructor(
    private readonly store: Store,
    private readonly writer: ResultWriter,
  ) {}

  async saveRows(
    job: Job,
    batches: AsyncIterable<RowBatch>,
    meter: Meter,
    signal: AbortSignal,
  ): Promise<void> {
    async function* bytes(): AsyncGenerator<Buffer> {
      for await (const batch of batches) yield batch.bytes;
    }
    await this.store.put(rowsKey(job), meter.pass(bytes()), signal);
  }

  async requireRows(job: Job): Promise<void> {
    if ((await this.store.size(rowsKey(job))) === undefined)
      throw new ArchiveError('not-found', "The job's result is no longer stored.");
  }

  /** The packed rows, cut anywhere. */
  readRows(job: Job): AsyncIterable<Buffer> {
    return this.store.read(rowsKey(job));
  }

  /** With a meter, the record counts against its caller. */
  async saveRecord<Kind extends keyof Records>(
    job: Job,
    name: RecordName<Kind>,
    record: Records[Kind],
    meter?: Meter,
  ): Promise<void> {
    const bytes = Readable.from(Buffer.from(JSON.stringify(record)));
    await this.store.put(recordKey(job, name), meter?.pass(bytes) ?? bytes);
  }

  async hasRecord(job: Job, name: RecordName): Promise<boolean> {
    return (await this.store.size(recordKey(job, name))) !== undefined;
  }

  async readRecord<Kind extends keyof Records>(
    job: Job,
    name: RecordName<Kind>,
  ): Promise<Records[Kind] | undefined> {
    if (!(await this.hasRecord(job, name))) return undefined;
    return (await json(this.store.read(recordKey(job, name)))) as Records[Kind];
  }

  removeRecord(job: Job, name: RecordName): Promise<void> {
    return this.store.remove(recordFolder(job, name));
  }

  /** Writes the saved rows, or an extract of them, in a format, and gives the size. */
  async render(
    job: Job,
    { fields, links, overflowed, uploadNotes, terms }: Omit<JobResult, 'mediaType' | 'size'>,
    output: Rendition,
    meter: Meter,
    signal: AbortSignal,
  ): Promise<number> {
    const { query = '', tapclient } = job.parameters;
    const extract = await this.extractOf(job, output);
    const read = (): AsyncIterable<RowBatch> => batchRows(until(signal, this.readRows(job)));
    const kept = extract?.columns?.flatMap((index) => fields[index] ?? []) ?? fields;
    const table = {
      fields: kept,
      links: kept.some(({ name }) => name === links?.column) ? links : undefined,
      batches: extract ? cutRows(read, extract) : read(),
      overflowed: () => overflowed,
      infos: {
        ...resultInfos(query, uploadNotes, terms),
        // Whoever finds the file must not take it for all that its query gives.
        ...(extract?.rows && { EXTRACT: `${extract.rows.length} of ${job.rowCount} rows` }),
      },
    };
    const bytes = this.writer.write(table, {
      format: output.format,
      namesAsIds: tapclient !== undefined,
      quotaKey: job.quotaKey,
    });
    return this.store.put(resultKey(job, output), meter.pass(until(signal, bytes)), signal);
  }

  /** Undefined if the result has not been written in that format. */
  size(job: Job, output: Rendition): Promise<number | undefined> {
    return this.store.size(resultKey(job, output));
  }

  read(job: Job, output: Rendition, range?: ByteRange): AsyncIterable<Buffer> {
    return this.store.read(resultKey(job, output), range);
  }

  discard(attempt: AttemptId): Promise<void> {
    return this.store.remove(attemptFolder(attempt));
  }

  /** Removes what the attempts before this one have written. */
  async discardEarlier({ id, attempt }: AttemptId): Promise<void> {
    for (let earlier = 1; earlier < attempt; earlier++)
      await this.discard({ id, attempt: earlier });
  }

  private async extractOf(job: Job, { extract: key }: Rendition): Promise<Extract | undefined> {
    if (key === undefined) return undefined;
    const extract = await this.readRecord(job, ['extracts', key]);
    if (!extract) throw extractCancelled();
    return extract;
  }
}

/** What a finished job found. For any other job, the error says why there is nothing. */
export function resultOf({ phase, error, result }: Job): JobResult {
  // A job that the operator aborted has an error too.
  if (error !== null) throw new ArchiveError('invalid', error);
  if (!result) throw new ArchiveError('not-found', `The job is ${phase}, and has no result.`);
  return result;
}

export function extractCancelled(): ArchiveError {
  return new ArchiveError('conflict', 'The extract was cancelled. Ask for it again.');
}

function attemptFolder({ id, attempt }: AttemptId): string {
  return `${jobFolder(id)}/${attempt}`;
}

function rowsKey(job: Job): string {
  return `${attemptFolder(job)}/rows`;
}

/** Each record has its own, since the store removes only folders. */
function recordFolder(job: Job, [kind, key]: RecordName): string {
  return `${attemptFolder(job)}/${kind}/${key}`;
}

function recordKey(job: Job, name: RecordName): string {
  return `${recordFolder(job, name)}/record`;
}

function resultKey(job: Job, output: Rendition): string {
  const name = output.extract === undefined ? 'result' : `extracts/${output.extract}`;
  return `${attemptFolder(job)}/${name}.${formatKey(output)}`;
}

async function* until<Item>(signal: AbortSignal, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  for await (const item of items) {
    signal.throwIfAborted();
    yield item;
  }
}
