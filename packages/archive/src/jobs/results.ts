import { createHash, randomBytes } from 'node:crypto';
import { batchRows, firstRows, type OutgoingTable, type RowBatch } from '@almagest/formats';
import type { Config } from '../config/config';
import { ArchiveError } from '../errors';
import type { Meter, Quota } from '../fairness/quota';
import { outputFormatFor, readOutputFormat, requireRoomFor } from '../query/request';
import type { WideRows } from '../query/wide-rows';
import type { ByteRange } from '../storage/store';
import { ConversionPlaces } from './conversion-places';
import { isExtractKey, keyOfExtract, readExtract, type ExtractRequest } from './extracts/extract';
import { noSuchJob, type Jobs } from './jobs';
import { conversion } from './kinds/conversion';
import type { TaskQueue } from './queues/task-queue';
import type { Job } from './records/job';
import { resultOf, type Rendition, type ResultFiles } from './records/result-files';
import { SPREADSHEET, storedFormat } from './records/stored-formats';

/** Long enough for a desktop tool to fetch a table, and too short to pass a link around. */
const LINK_SECONDS = 600;

export interface StoredResult extends Rendition {
  readonly size: number;
  readonly read: (range?: ByteRange) => AsyncIterable<Buffer>;
}

/** What callers read of finished jobs. */
export class Results {
  private readonly places: ConversionPlaces;

  constructor(
    private readonly config: Config,
    private readonly jobs: Jobs,
    private readonly files: ResultFiles,
    private readonly tasks: TaskQueue,
    private readonly wideRows: WideRows,
    private readonly quota: Quota,
  ) {
    this.places = new ConversionPlaces(config.callerWaitingJobs);
  }

  /** A job's result, in the format that it asked for or in another. */
  async open(job: Job, formatName: string | undefined, hangUp: AbortSignal): Promise<StoredResult> {
    const { fields } = resultOf(job);
    const output =
      formatName === undefined ? outputFormatFor(job.parameters) : readOutputFormat(formatName);
    requireRoomFor(fields.length, output.format);
    return this.openAs(job, output, hangUp);
  }

  async openSpreadsheet(job: Job, hangUp: AbortSignal): Promise<StoredResult> {
    resultOf(job);
    return this.openAs(job, SPREADSHEET, hangUp);
  }

  /** Has some rows and columns of a result written, or all of it if the request names none. */
  async cut(job: Job, request: ExtractRequest, hangUp: AbortSignal): Promise<StoredResult> {
    const { fields } = resultOf(job);
    const output = { ...storedFormat(request.format), extract: keyOfExtract(request) };
    if (output.extract === undefined) {
      requireRoomFor(fields.length, output.format);
      return this.openAs(job, output, hangUp);
    }
    const record = ['extracts', output.extract] as const;
    const cancel = (): Promise<void> => this.files.removeRecord(job, record);
    // A failure to cancel only lets the work finish.
    const onHangUp = (): void => void cancel().catch(() => undefined);
    return this.openAs(job, output, hangUp, async () => {
      // Read only now, so that requests which wait for a place hold no long lists.
      const extract = readExtract(request, { rows: job.rowCount, columns: fields.length });
      requireRoomFor((extract.columns ?? fields).length, output.format);
      await this.files.saveRecord(job, record, extract);
      hangUp.addEventListener('abort', onHangUp);
      try {
        hangUp.throwIfAborted();
        return await this.convert(job, output);
      } finally {
        hangUp.removeEventListener('abort', onHangUp);
        await cancel();
      }
    });
  }

  /** A file that `cut` has had written. */
  async openCut(job: Job, formatName: string, extract: string | undefined): Promise<StoredResult> {
    resultOf(job);
    const output = { ...storedFormat(formatName), extract };
    const isKey = extract === undefined || isExtractKey(extract);
    const size = isKey ? await this.files.size(job, output) : undefined;
    if (size === undefined) throw new ArchiveError('not-found', 'The job has no such extract.');
    return this.stored(job, output, size);
  }

  /** Gives a secret with which anyone can read this one file for a short time. Only its hash is kept. */
  async link(
    job: Job,
    { format, extract }: StoredResult,
  ): Promise<{ secret: string; expiresAt: string }> {
    const secret = randomBytes(32).toString('hex');
    const expiresAt = new Date(Date.now() + 1000 * LINK_SECONDS).toISOString();
    const record = { format: format.names[0], extract, expiresAt };
    await this.files.saveRecord(job, ['links', hashOf(secret)], record, await this.meterFor(job));
    return { secret, expiresAt };
  }

  /** One answer for a wrong secret, an old one and a missing job, so that it gives no job away. */
  async openLinked(jobId: string, secret: string): Promise<StoredResult> {
    const job = await this.jobs.load(jobId);
    const link = job && (await this.files.readRecord(job, ['links', hashOf(secret)]));
    if (!link || Date.parse(link.expiresAt) < Date.now())
      throw new ArchiveError(
        'not-found',
        `There is no such link. A link lasts ${LINK_SECONDS / 60} minutes, and ends with its job.`,
      );
    return this.openCut(job, link.format, link.extract);
  }

  /** The first rows of a finished job, for a writer whose output is not kept. */
  async table(job: Job, maxRows: number): Promise<OutgoingTable> {
    const { fields } = resultOf(job);
    await this.files.requireRows(job);
    const stored = this.files.readRows(job);
    const claim = this.wideRows.claim(job.quotaKey);
    // What has been read since the last batch belongs to one row, except for the latest chunk.
    let gathered = 0;
    async function* admitted(): AsyncGenerator<Buffer> {
      for await (const chunk of stored) {
        await claim.admit((gathered += chunk.length));
        yield chunk;
      }
    }
    async function* batches(): AsyncGenerator<RowBatch> {
      let left = maxRows;
      try {
        for await (const batch of batchRows(admitted())) {
          gathered = 0;
          yield batch.count > left ? firstRows(batch, left) : batch;
          if ((left -= batch.count) <= 0) return;
        }
      } finally {
        claim.release();
      }
    }
    return { fields, batches: batches() };
  }

  /** A whole result's conversion goes on after a hang-up, so a client that timed out finds it done. */
  private async openAs(
    job: Job,
    output: Rendition,
    hangUp: AbortSignal,
    write = (): Promise<number> => this.convert(job, output),
  ): Promise<StoredResult> {
    const size =
      (await this.files.size(job, output)) ?? (await this.places.run(job.quotaKey, hangUp, write));
    return this.stored(job, output, size);
  }

  private stored(job: Job, output: Rendition, size: number): StoredResult {
    return { ...output, size, read: (range) => this.files.read(job, output, range) };
  }

  private meterFor({ id, quotaKey }: Job): Promise<Meter> {
    return this.quota.meterFor(quotaKey, async (bytes) => {
      // Otherwise the file would outlive a job that was deleted a moment ago.
      if (!(await this.quota.charge(id, bytes))) throw noSuchJob(id);
    });
  }

  private async convert(job: Job, { format, extract }: Rendition): Promise<number> {
    await this.files.requireRows(job);
    const { asyncSeconds } = this.config;
    // The worker's deadline begins with the work. This one also covers the wait in the queue.
    const deadline = AbortSignal.timeout(1000 * asyncSeconds);
    const data = { jobId: job.id, format: format.names[0], extract };
    return this.jobs.untilDeleted(job.id, async (deleted) => {
      try {
        return await this.tasks.run(conversion, data, AbortSignal.any([deadline, deleted]));
      } catch (error) {
        deleted.throwIfAborted();
        if (!deadline.aborted) throw error;
        const message = `The conversion did not end within the limit of ${asyncSeconds} s.`;
        throw new ArchiveError('unavailable', message);
      }
    });
  }
}

function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
