import {
  ACTIVE_PHASES,
  Jobs,
  type Caller,
  type Config,
  type Job,
  type Submitter,
} from '@almagest/archive';
import { Inject, Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { readChoice, type RequestParameters } from '../http/parameters';
import { CONFIG } from '../archive.module';
import { CONTROLS, readCount, readLimits } from './controls';

/** How long a wait outlasts the start of a job, in case the job is a short one. */
const SHORT_JOB_MILLISECONDS = 1000;

/** What UWS's parameters mean for a job. */
@Injectable()
export class UwsService implements BeforeApplicationShutdown {
  private readonly waits = new Set<AbortController>();

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
  ) {}

  /** A bad query fails the job, not its creation: astroquery would lose the message. */
  async create(submitter: Submitter, parameters: RequestParameters): Promise<Job> {
    const run = readChoice(parameters, 'phase', ['RUN', 'PENDING']) === 'RUN';
    const hasFiles = parameters.files.size > 0;
    const job = await this.jobs.create(
      submitter,
      parameters.toRecord(CONTROLS),
      readLimits(parameters),
      run && !hasFiles,
    );
    if (!hasFiles) return job;
    // The job's row comes first, so that its files expire with it whatever happens next.
    await this.jobs.setParameters(job, {}, parameters.files).catch(async (error: unknown) => {
      await this.jobs.delete(job);
      throw error;
    });
    if (run) await this.jobs.run(job);
    return job;
  }

  /** Passes over jobs that are gone already. */
  async deleteAll(ids: readonly string[], caller: Caller): Promise<void> {
    for (const id of ids) {
      const job = await this.jobs.find(id, caller);
      if (job) await this.jobs.delete(job);
    }
  }

  /** Applies whatever the request holds: parameters, limits and a change of phase. */
  async update(job: Job, parameters: RequestParameters): Promise<void> {
    const [values, limits] = [parameters.toRecord(CONTROLS), readLimits(parameters)];
    readChoice(parameters, 'phase', ['RUN', 'ABORT']);
    if (Object.keys(values).length + parameters.files.size > 0)
      await this.jobs.setParameters(job, values, parameters.files);
    await this.jobs.setLimits(job, limits);
    await this.changePhase(job, parameters);
  }

  async changePhase(job: Job, parameters: RequestParameters): Promise<void> {
    const change = readChoice(parameters, 'phase', ['RUN', 'ABORT']);
    if (change === 'RUN') await this.jobs.run(job);
    if (change === 'ABORT') await this.jobs.abort(job);
  }

  /** The job: at once, or with WAIT, when its phase has changed. */
  async read(job: Job, parameters: RequestParameters, hangUp: AbortSignal): Promise<Job> {
    const wait = readCount(parameters, 'wait', -1) ?? 0;
    const expected = parameters.get('phase')?.toUpperCase();
    if (wait === 0 || !ACTIVE_PHASES.includes(job.phase) || (expected ?? job.phase) !== job.phase)
      return job;

    const seconds = Math.min(wait < 0 ? Infinity : wait, this.config.waitSeconds);
    const deadline = Date.now() + 1000 * seconds;
    const changed = await this.waitWhile(job, deadline, hangUp);
    // pyvo sleeps for a second after each answer that is not final.
    if (changed.phase !== 'EXECUTING' || expected) return changed;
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
