import { ACTIVE_PHASES, Jobs, type Config, type Job } from '@almagest/archive';
import { Inject, Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { CONFIG } from '../archive.module';
import type { Wait } from './requests';

/** How long a wait goes on after the job has started, in case the job is a short one. */
const SHORT_JOB_MILLISECONDS = 1000;

/** Holds requests with WAIT until their job's phase changes. */
@Injectable()
export class WaitingService implements BeforeApplicationShutdown {
  private readonly waits = new Set<AbortController>();

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
  ) {}

  /** The job as it is once its phase has changed, the time is up or the caller has hung up. */
  async waitForChange(job: Job, wait: Wait, hangUp: AbortSignal): Promise<Job> {
    const isInNamedPhase = wait.phase === undefined || wait.phase === job.phase;
    if (wait.seconds === 0 || !ACTIVE_PHASES.includes(job.phase) || !isInNamedPhase) return job;

    const deadline = Date.now() + 1000 * Math.min(wait.seconds, this.config.waitSeconds);
    const changed = await this.waitWhile(job, deadline, hangUp);
    if (changed.phase !== 'EXECUTING' || wait.phase) return changed;
    // pyvo sleeps for a second after each answer that is not final. Waiting on saves it that second.
    return this.waitWhile(changed, Math.min(deadline, Date.now() + SHORT_JOB_MILLISECONDS), hangUp);
  }

  beforeApplicationShutdown(): void {
    for (const wait of this.waits) wait.abort();
  }

  private async waitWhile(job: Job, deadline: number, hangUp: AbortSignal): Promise<Job> {
    const wait = new AbortController();
    const stop = (): void => wait.abort();
    const timer = setTimeout(stop, hangUp.aborted ? 0 : deadline - Date.now());
    hangUp.addEventListener('abort', stop);
    this.waits.add(wait);
    try {
      return await this.jobs.watch(job, ({ phase }) => phase !== job.phase, wait.signal);
    } finally {
      this.waits.delete(wait);
      clearTimeout(timer);
    }
  }
}
