import type { Repository } from 'typeorm';
import type { Accounts } from '../access/accounts';
import type { Config } from '../config/config';
import type { Notifications } from '../database/notifications';
import { ArchiveError, INTERNAL_FAULT } from '../errors';
import { logError, logOutage } from '../log';
import { explainOutage } from '../query/database-errors';
import type { QueryEngine } from '../query/query-engine';
import { readQueryRequest } from '../query/request';
import type { Store } from '../storage/store';
import { jobFolder, type Job } from './job';
import { removeUploads, savedUploads } from './job-uploads';
import type { Results } from './results';

const HEARTBEAT_MILLISECONDS = 1000;

type Outcome = Partial<Pick<Job, 'phase' | 'result' | 'error' | 'rowCount' | 'startedAt'>>;

/** One worker's hold on a job. */
interface Attempt {
  readonly job: Job;
  readonly signal: AbortSignal;
  rowCount: () => number;
}

/** Runs jobs for a worker. */
export class JobRunner {
  private readonly running = new Set<AbortController>();
  private stopping = false;

  constructor(
    private readonly config: Config,
    private readonly table: Repository<Job>,
    private readonly engine: QueryEngine,
    private readonly results: Results,
    private readonly store: Store,
    private readonly notifications: Notifications,
    private readonly accounts: Accounts,
  ) {}

  /** Runs the job if it is still waiting. A second worker that is told of it finds it taken. */
  async run(id: string): Promise<void> {
    const job = this.stopping ? undefined : await this.claim(id);
    if (!job) return;

    const cancel = new AbortController();
    const attempt: Attempt = { job, signal: cancel.signal, rowCount: () => 0 };
    const beat = (): void => void this.beat(attempt, cancel);
    const timer = setInterval(beat, HEARTBEAT_MILLISECONDS);
    const unsubscribe = this.notifications.onJobChange(id, beat);
    this.running.add(cancel);
    if (this.stopping) cancel.abort();
    const outcome = await this.execute(attempt).catch((error: unknown) => failure(error, attempt));
    this.running.delete(cancel);
    clearInterval(timer);
    unsubscribe();
    await this.finish(job, outcome);
  }

  /** Interrupts the running jobs, which go back to the queue for another worker. */
  handBack(): void {
    this.stopping = true;
    for (const cancel of this.running) cancel.abort();
  }

  private async claim(id: string): Promise<Job | undefined> {
    const { raw } = (await this.table
      .createQueryBuilder()
      .update({
        phase: 'EXECUTING',
        startedAt: new Date(),
        heartbeatAt: () => 'now()',
        attempt: () => 'attempt + 1',
        rowCount: 0,
      })
      .where({ id, phase: 'QUEUED' })
      .returning('attempt')
      .execute()) as { raw: Pick<Job, 'attempt'>[] };
    const [claimed] = raw;
    return (
      (claimed &&
        (await this.table.findOneBy({ id, attempt: claimed.attempt, phase: 'EXECUTING' }))) ??
      undefined
    );
  }

  private async execute(attempt: Attempt): Promise<Outcome> {
    const { job, signal } = attempt;
    for (let earlier = 1; earlier < job.attempt; earlier++)
      await this.results.discard({ ...job, attempt: earlier });
    const request = readQueryRequest(job.parameters, this.config);
    // The programs that the user has now count, not those at the job's creation.
    const user = job.owner === null ? undefined : await this.accounts.get(job.owner);
    const options = {
      caller: { user, serviceUrl: job.serviceUrl },
      signal,
      seconds: job.executionDuration,
      parts: savedUploads(this.store, job),
    };
    const table = await this.engine.run(
      request,
      options,
      async ({ fields, links, batches, overflowed, rowCount }) => {
        attempt.rowCount = rowCount;
        await this.results.saveRows(job, batches);
        return { fields, links, overflowed: overflowed() };
      },
    );
    const size = await this.results.render(job, table, request, signal);
    return {
      phase: 'COMPLETED',
      rowCount: attempt.rowCount(),
      result: { ...table, mediaType: request.mediaType, size },
    };
  }

  /** Reports progress, and stops the work if the job was aborted, deleted or given to another. */
  private async beat({ job, rowCount }: Attempt, cancel: AbortController): Promise<void> {
    try {
      const { affected } = await this.table.update(held(job), {
        heartbeatAt: () => 'now()',
        rowCount: rowCount(),
      });
      if (affected === 0) cancel.abort();
    } catch (error) {
      logOutage('reporting the progress of a job', error);
    }
  }

  private async finish(job: Job, outcome: Outcome): Promise<void> {
    const completed = outcome.phase === 'COMPLETED';
    if (!completed)
      await this.results
        .discard(job)
        .catch((error: unknown) => logError(`cleaning up job ${job.id}`, error));
    const { affected } = await this.table.update(held(job), {
      ...outcome,
      endedAt: outcome.phase === 'QUEUED' ? null : new Date(),
    });
    if (affected === 1 && outcome.phase !== 'QUEUED') await removeUploads(this.store, job);
    if (affected === 1) return;
    await ((await this.table.existsBy({ id: job.id }))
      ? this.results.discard(job)
      : this.store.remove(jobFolder(job.id)));
  }
}

function held({ id, attempt }: Job): Pick<Job, 'id' | 'attempt' | 'phase'> {
  return { id, attempt, phase: 'EXECUTING' };
}

function failure(thrown: unknown, { job, signal }: Attempt): Outcome {
  if (signal.aborted) return { phase: 'QUEUED', startedAt: null, rowCount: 0 };
  const error = explainOutage(thrown);
  if (!(error instanceof ArchiveError)) logError(`running job ${job.id}`, error);
  return {
    phase: 'ERROR',
    error:
      error instanceof ArchiveError ? error.message.replaceAll('\0', '\uFFFD') : INTERNAL_FAULT,
  };
}
