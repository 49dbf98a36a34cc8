import { noSuchJob } from '../jobs';
import { jobFolder, type Job } from '../records/job';
import {
  extractCancelled,
  resultOf,
  type Rendition,
  type ResultFiles,
} from '../records/result-files';
import { formatKey, storedFormat } from '../records/stored-formats';
import type { TaskContext, TaskKind } from './kind';

/** How often a worker looks whether its extract is still wanted. */
const CANCEL_CHECK_MILLISECONDS = 500;

interface Conversion {
  readonly jobId: string;
  readonly format: string;
  /** The key of an extract that is stored with the job. Without it, the whole result. */
  readonly extract?: string | undefined;
}

/** Writes a finished job's packed rows, or an extract of them, in another format, and gives the size of that file. */
export const conversion: TaskKind<Conversion, number> = {
  name: 'conversion',
  queue: 'files',
  maxSeconds: ({ asyncSeconds }) => asyncSeconds,
  keyOf: ({ jobId, format, extract }) =>
    [jobId, formatKey(storedFormat(format)), extract].filter(Boolean).join('-'),
  async run({ jobId, format, extract }, context) {
    const output = { ...storedFormat(format), extract };
    const { jobs, store, signal } = context;
    try {
      const size = await jobs.untilDeleted(jobId, async (deleted) => {
        const job = await jobs.load(jobId);
        return (
          job && convert(job, output, { ...context, signal: AbortSignal.any([signal, deleted]) })
        );
      });
      if (size !== null) return size;
    } catch (error) {
      // A deletion takes the rows away, so the conversion may fail before it is told.
      if (await jobs.load(jobId)) throw error;
    }
    // The deletion may have emptied the folder before this file arrived in it.
    await store.remove(jobFolder(jobId));
    throw noSuchJob(jobId);
  },
};

/** Null if the job was deleted meanwhile. */
async function convert(
  job: Job,
  output: Rendition,
  { jobs, resultFiles, quota, signal }: TaskContext,
): Promise<number | null> {
  const stored = await resultFiles.size(job, output);
  if (stored !== undefined) return stored;
  // Charged before the file appears, so that no fault can leave it stored and not counted.
  const meter = await quota.meterFor(job.quotaKey, (bytes) => quota.charge(job.id, bytes));
  const size = await untilCancelled(job, output, resultFiles, (cancelled) =>
    resultFiles.render(job, resultOf(job), output, meter, AbortSignal.any([signal, cancelled])),
  );
  return (await jobs.load(job.id)) && size;
}

/** Runs work whose signal fires if nobody waits for the extract any more. */
async function untilCancelled(
  job: Job,
  { extract }: Rendition,
  files: ResultFiles,
  work: (cancelled: AbortSignal) => Promise<number>,
): Promise<number> {
  const stop = new AbortController();
  if (extract === undefined) return work(stop.signal);
  const timer = setInterval(() => {
    files.hasRecord(job, ['extracts', extract]).then(
      (isWanted) => isWanted || stop.abort(extractCancelled()),
      // If the store is down, the work fails by itself.
      () => undefined,
    );
  }, CANCEL_CHECK_MILLISECONDS);
  return work(stop.signal).finally(() => clearInterval(timer));
}
