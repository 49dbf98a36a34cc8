import {
  Jobs,
  Results,
  type Caller,
  type Job,
  type StoredResult,
  type Submitter,
} from '@almagest/archive';
import { Injectable } from '@nestjs/common';
import { readJobAddress } from './job-address';
import type { JobSettings, PhaseChange } from './requests';

/** Carries out what UWS requests ask of jobs. */
@Injectable()
export class UwsService {
  constructor(
    private readonly jobs: Jobs,
    private readonly results: Results,
  ) {}

  /** A bad query fails the job, not its creation: astroquery would lose the message. */
  async create(submitter: Submitter, settings: JobSettings): Promise<Job> {
    const { parameters, files, limits, phaseChange } = settings;
    const run = phaseChange === 'RUN';
    const hasFiles = files.size > 0;
    const job = await this.jobs.create(submitter, parameters, limits, run && !hasFiles);
    if (!hasFiles) return job;
    // The job is recorded before its files are stored, so they expire with it even after a crash.
    await this.jobs.setParameters(job, {}, files).catch(async (error: unknown) => {
      await this.jobs.delete(job);
      throw error;
    });
    if (run) await this.jobs.run(job);
    return job;
  }

  async update(job: Job, { parameters, files, limits, phaseChange }: JobSettings): Promise<void> {
    if (Object.keys(parameters).length + files.size > 0)
      await this.jobs.setParameters(job, parameters, files);
    await this.jobs.setLimits(job, limits);
    if (phaseChange) await this.changePhase(job, phaseChange);
  }

  async changePhase(job: Job, change: PhaseChange): Promise<void> {
    if (change === 'RUN') await this.jobs.run(job);
    else await this.jobs.abort(job);
  }

  /** Passes over jobs that are gone already. */
  async deleteAll(ids: readonly string[], caller: Caller, signal: AbortSignal): Promise<void> {
    for (const id of ids) {
      signal.throwIfAborted();
      const job = await this.jobs.find(readJobAddress(id).id, caller);
      if (job) await this.jobs.delete(job);
    }
  }

  /** Without a format, in the one that the job itself asked for. */
  openResult(job: Job, format: string | undefined, hangUp: AbortSignal): Promise<StoredResult> {
    return this.results.open(job, format, hangUp);
  }
}
