import type { FindOptionsWhere } from 'typeorm';
import type { Job } from '../records/job';
import { pagesOfJobs } from '../records/job-pages';
import type { TaskContext, TaskKind } from './kind';

/** Keeps Redis small when a million jobs expire at once. The next search adds more. */
const MAX_WAITING_TASKS = 2500;

/** What the tasks that clean up after one job have in common. Their data is the job's id. */
export const CLEANING = {
  queue: 'files',
  // Somebody is waiting for a conversion, and nobody for these.
  priority: 10,
  // About two minutes. After that, the next search finds the job again.
  attempts: 8,
  keyOf: (jobId: string) => jobId,
} as const;

/** Adds a task for each job that meets the condition, so that one which fails holds up no other. */
export async function addForEachJob(
  kind: TaskKind<string>,
  where: FindOptionsWhere<Job>,
  { records, tasks, signal }: TaskContext,
): Promise<void> {
  for await (const page of pagesOfJobs(records, where)) {
    if (signal.aborted || (await tasks.countWaiting(kind.queue)) >= MAX_WAITING_TASKS) return;
    await tasks.add(
      kind,
      page.map(({ id }) => id),
    );
  }
}
