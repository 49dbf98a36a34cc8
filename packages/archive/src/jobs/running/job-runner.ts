import { logOutage } from '../../log';
import type { JobDependencies } from '../kinds/kind';
import { takeBack } from '../kinds/take-back';
import { putBack } from '../queues/entries';
import type { Entry } from '../queues/queues';
import {
  beginAttempt,
  HANDED_BACK,
  isSuspect,
  type Outcome,
  type StartedJob,
} from '../records/attempts';
import { jobFolder, type Job } from '../records/job';
import { nextPlace, type Place } from '../records/places';
import { Attempt } from './attempt';

/** How long an entry waits before it is offered again, when it cannot start now. */
const RETRY_MILLISECONDS = 1000;

interface Started {
  readonly job: StartedJob;
  readonly outcome: Promise<Outcome | undefined>;
}

/** Runs the UWS jobs that BullMQ delivers to one worker, and keeps their records in step. */
export class JobRunner {
  private readonly running = new Map<Attempt, Promise<unknown>>();
  private starting: Promise<unknown> = Promise.resolve();
  private isStopping = false;

  constructor(private readonly dependencies: JobDependencies) {}

  /** BullMQ's processor: the entry is done when this returns, and is retried with backoff if it throws. */
  async process(entry: Entry): Promise<void> {
    const found = await this.startOrInspect(entry).catch((error: unknown) => {
      logOutage('starting a job', error);
      return putBack(entry, RETRY_MILLISECONDS);
    });
    if (found && 'outcome' in found) await this.seeThrough(entry, found);
    else await this.decline(entry, found);
  }

  runningCount(): number {
    return this.running.size;
  }

  /** Starts no more jobs, and resolves when those that are running have been recorded. */
  async finish(): Promise<void> {
    this.isStopping = true;
    await this.starting;
    await Promise.allSettled(this.running.values());
  }

  /** Stops the running jobs, which go back to the queue. */
  handBack(): void {
    for (const attempt of this.running.keys()) attempt.handBack();
  }

  /** Gives the attempt if the job could start, and else its record, if it has one. */
  private async startOrInspect(entry: Entry): Promise<Started | Job | null> {
    const started = await this.start(entry);
    if (started) return started;
    const job = await this.dependencies.jobs.load(String(entry.id));
    // BullMQ delivers a running job again when its worker has stopped renewing its lock.
    const isTakenBack = job?.phase === 'EXECUTING' && (await takeBack(job, this.dependencies));
    return isTakenBack ? this.startOrInspect(entry) : job;
  }

  /** One start at a time, since the place that each gets depends on what is running. */
  private start(entry: Entry): Promise<Started | undefined> {
    const { config, database } = this.dependencies;
    const started = this.starting.then(async () => {
      const place = this.freePlace();
      const offer = place && { place, takesSuspect: !this.runsSuspect() };
      const job = offer && (await beginAttempt(database.pool, config, String(entry.id), offer));
      if (!job) return undefined;
      const attempt = new Attempt(this.dependencies, job, entry);
      const outcome = attempt.run().finally(() => this.running.delete(attempt));
      this.running.set(attempt, outcome);
      return { job, outcome };
    });
    this.starting = started.catch(() => undefined);
    return started;
  }

  private async seeThrough(entry: Entry, { job, outcome }: Started): Promise<void> {
    const { jobQueue } = this.dependencies;
    if (job.hasFollowers) void jobQueue.arrange(job.quotaKey);
    const recorded = await outcome.catch((error: unknown) => {
      // The record stays EXECUTING, so the next worker takes the job back.
      logOutage('recording the end of a job', error);
      return putBack(entry, RETRY_MILLISECONDS);
    });
    await jobQueue.afterEnd(job);
    if (recorded === HANDED_BACK) await putBack(entry, 0);
    if (recorded?.phase === 'QUEUED') throw new Error('The job lost the database.');
  }

  /** Deals with an entry whose job did not start. */
  private async decline(entry: Entry, job: Job | null): Promise<void> {
    const { jobQueue, store } = this.dependencies;
    // A worker that died as the job was deleted may have written a file after the deletion.
    if (!job) return store.remove(jobFolder(String(entry.id)));
    // Its worker still reports to PostgreSQL: Redis has lost the lock, or the timeout has not quite run out.
    if (job.phase === 'EXECUTING') return putBack(entry, RETRY_MILLISECONDS);
    if (job.phase !== 'QUEUED') return jobQueue.arrange(job.quotaKey);
    if (this.isStopping) return putBack(entry, 0);
    if (isSuspect(job) && this.runsSuspect()) return putBack(entry, RETRY_MILLISECONDS);
    return jobQueue.park(entry, job);
  }

  private freePlace(): Place | undefined {
    const { workerJobs } = this.dependencies.config;
    return this.isStopping ? undefined : nextPlace(this.running.size, workerJobs);
  }

  private runsSuspect(): boolean {
    return [...this.running.keys()].some(({ job }) => isSuspect(job));
  }
}
