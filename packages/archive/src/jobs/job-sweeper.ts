import { LessThan, Raw, type Repository } from 'typeorm';
import type { Store } from '../storage/store';
import { jobFolder, type Job } from './job';
import type { JobQueue } from './job-queue';
import type { Jobs } from './jobs';
import type { Results } from './results';

/** A worker that has not reported for this long is taken for dead. */
const SILENCE_SECONDS = 20;
const MAX_ATTEMPTS = 5;
const BATCH_SIZE = 500;

/** The chores that keep the queue and the store in step with PostgreSQL. Any number of workers may do them at once. */
export class JobSweeper {
  constructor(
    private readonly table: Repository<Job>,
    private readonly jobs: Jobs,
    private readonly queue: JobQueue,
    private readonly results: Results,
    private readonly store: Store,
  ) {}

  async sweep(): Promise<void> {
    await this.reclaimAbandoned();
    await this.dispatchWaiting();
    await this.deleteExpired();
  }

  private async reclaimAbandoned(): Promise<void> {
    const silent = {
      phase: 'EXECUTING',
      heartbeatAt: Raw((column) => `${column} < now() - interval '${SILENCE_SECONDS} s'`),
    } as const;
    for (const job of await this.table.find({ where: silent, take: BATCH_SIZE })) {
      const error = `The job was interrupted ${MAX_ATTEMPTS} times by the end of its worker, and is given up.`;
      const { affected } = await this.table.update(
        { id: job.id, attempt: job.attempt, phase: 'EXECUTING' },
        job.attempt < MAX_ATTEMPTS
          ? { phase: 'QUEUED', startedAt: null, rowCount: 0 }
          : { phase: 'ERROR', endedAt: new Date(), error },
      );
      if (affected === 0) continue;
      await (job.attempt < MAX_ATTEMPTS
        ? this.results.discard(job)
        : this.store.remove(jobFolder(job.id)));
    }
  }

  /** Redis ignores those that it has already. */
  private async dispatchWaiting(): Promise<void> {
    const waiting = await this.table.find({
      select: { id: true, attempt: true, createdAt: true },
      where: { phase: 'QUEUED' },
      order: { createdAt: 'ASC' },
      take: BATCH_SIZE,
    });
    for (const job of waiting) this.queue.dispatch(job);
  }

  private async deleteExpired(): Promise<void> {
    const expired = await this.table.find({
      select: { id: true },
      where: { destroyAt: LessThan(new Date()) },
      take: BATCH_SIZE,
    });
    for (const job of expired) await this.jobs.delete(job);
  }
}
