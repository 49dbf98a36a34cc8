import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/queryable';
import { logOutage } from '../log';
import { claimNext } from './job-claims';
import { JobExecution, type Workshop } from './job-execution';

/** Runs jobs for a worker. PostgreSQL says whose turn it is; Redis only says when to ask. */
export class JobRunner {
  private readonly running = new Map<JobExecution, Promise<void>>();
  private claiming: Promise<unknown> = Promise.resolve();
  private stopping = false;

  constructor(
    private readonly shop: Workshop,
    private readonly client: Queryable,
  ) {}

  /** Runs one job after another, until there is none that this worker may take. */
  async work(): Promise<void> {
    try {
      for (let next = await this.startNext(); next; next = await this.startNext())
        await this.running.get(next);
    } catch (error) {
      logOutage('looking for a job', error);
    }
  }

  /** Takes no more jobs, and hands back those that do not end in time. */
  async drain(): Promise<void> {
    this.stopping = true;
    await this.claiming;
    const ended = Promise.all(this.running.values());
    await Promise.race([
      ended,
      sleep(1000 * this.shop.config.drainSeconds, undefined, { ref: false }),
    ]);
    for (const execution of this.running.keys()) execution.interrupt();
    await ended;
  }

  /** One claim at a time, since each depends on what is running. */
  private startNext(): Promise<JobExecution | undefined> {
    const started = this.claiming.then(async () => {
      const jobs = [...this.running.keys()].map(({ job }) => job);
      const job = this.stopping ? undefined : await claimNext(this.client, this.shop.config, jobs);
      if (!job) return undefined;
      const execution = new JobExecution(this.shop, job);
      // If its outcome cannot be recorded, the job falls silent and the sweeper takes it back.
      const ended = execution
        .run()
        .catch((error: unknown) => logOutage('recording the end of a job', error));
      this.running.set(
        execution,
        ended.finally(() => this.running.delete(execution)),
      );
      return execution;
    });
    this.claiming = started.catch(() => undefined);
    return started;
  }
}
