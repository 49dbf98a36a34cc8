import { In, LessThan, Raw } from 'typeorm';
import { log } from '../log';
import type { Job, Phase } from './records/job';
import { held, interrupted } from './job-claims';
import type { Workshop } from './job-execution';
import type { JobQueue } from './job-queue';
import { removeUploads } from './records/job-uploads';
import type { Jobs } from './jobs';

const BATCH_SIZE = 500;
const MAX_WAKINGS = 64;

/** The chores that keep the queue and the store in step with PostgreSQL. Any number of workers may do them at once. */
export class JobSweeper {
  constructor(
    private readonly shop: Workshop,
    private readonly jobs: Jobs,
    private readonly queue: JobQueue,
  ) {}

  async sweep(): Promise<void> {
    await this.reclaimAbandoned();
    const waiting = await this.shop.table.countBy({ phase: 'QUEUED' });
    if (waiting > 0) this.queue.wakeUnlessBusy(Math.min(waiting, MAX_WAKINGS));
    await this.tidyEnded();
    await this.deleteExpired();
    await this.shop.store.removeDrafts(this.shop.config.workerTimeoutSeconds);
  }

  private async reclaimAbandoned(): Promise<void> {
    const { table, results } = this.shop;
    for (const job of await this.silentJobs(['EXECUTING'])) {
      const outcome = interrupted(job);
      const endedAt = outcome.phase === 'ERROR' ? new Date() : null;
      if ((await table.update(held(job), { ...outcome, endedAt })).affected === 0) continue;
      log('warn', 'Job taken from a silent worker', {
        job: job.id,
        attempt: job.attempt,
        phase: outcome.phase,
      });
      await results.discard(job);
    }
  }

  private async tidyEnded(): Promise<void> {
    const { table, results, store } = this.shop;
    for (const job of await this.silentJobs(['COMPLETED', 'ERROR', 'ABORTED'])) {
      if (job.phase !== 'COMPLETED') await results.discard(job);
      await removeUploads(store, job);
      await table.update(job.id, { heartbeatAt: null });
    }
  }

  private silentJobs(phases: readonly Phase[]): Promise<Job[]> {
    const { config, table } = this.shop;
    const heartbeatAt = Raw(
      (column) => `${column} < now() - interval '${config.workerTimeoutSeconds} s'`,
    );
    return table.find({ where: { heartbeatAt, phase: In(phases) }, take: BATCH_SIZE });
  }

  private async deleteExpired(): Promise<void> {
    const expired = await this.shop.table.find({
      select: { id: true },
      where: { destroyAt: LessThan(new Date()) },
      take: BATCH_SIZE,
    });
    for (const job of expired) await this.jobs.delete(job);
  }
}
