import { noSuchJob } from '../jobs';
import { jobFolder, type Job } from '../records/job';
import { resultOf } from '../records/result-files';
import { formatKey, storedFormat } from '../records/stored-formats';
import type { TaskContext, TaskKind } from './kind';

interface Conversion {
  readonly jobId: string;
  readonly format: string;
}

/** Writes a finished job's packed rows in another format, and gives the size of that file. */
export const conversion: TaskKind<Conversion, number> = {
  name: 'conversion',
  queue: 'files',
  maxSeconds: ({ asyncSeconds }) => asyncSeconds,
  keyOf: ({ jobId, format }) => `${jobId}-${formatKey(storedFormat(format))}`,
  async run({ jobId, format }, context) {
    const { jobs, store, signal } = context;
    try {
      const size = await jobs.untilDeleted(jobId, async (deleted) => {
        const job = await jobs.load(jobId);
        return (
          job && convert(job, format, { ...context, signal: AbortSignal.any([signal, deleted]) })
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
  format: string,
  { jobs, resultFiles, quota, signal }: TaskContext,
): Promise<number | null> {
  const output = storedFormat(format);
  const stored = await resultFiles.size(job, output);
  if (stored !== undefined) return stored;
  // Charged before the file appears, so that no fault can leave it stored and not counted.
  const meter = await quota.meterFor(job.quotaKey, (bytes) => quota.charge(job.id, bytes));
  const size = await resultFiles.render(job, resultOf(job), output, meter, signal);
  return (await jobs.load(job.id)) && size;
}
