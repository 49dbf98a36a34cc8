import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError, DatabaseOutage, INTERNAL_FAULT, invalid } from '../../errors';
import { log, logError, logOutage } from '../../log';
import { explainOutage } from '../../query/database-errors';
import { EndedByOperator } from '../../query/operator-ending';
import { DraftRemoved } from '../../storage/store';
import type { Completion, JobDependencies } from '../kinds/kind';
import type { Entry } from '../queues/queues';
import { HANDED_BACK, interrupted, isHeld, whileHeld, type Outcome } from '../records/attempts';
import { jobFolder, parameterBytes, type Job } from '../records/job';
import { hasUploads, removeUploads } from '../records/job-uploads';
import { uwsKind } from './known-kinds';

const REPORT_MILLISECONDS = 1000;

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** One attempt at one UWS job, from its start to the record of its outcome. */
export class Attempt {
  private readonly cancel = new AbortController();
  private rowCount = (): number => 0;
  private tables: Completion['tables'];
  private isSendingProgress = false;

  constructor(
    private readonly dependencies: JobDependencies,
    readonly job: Job,
    private readonly entry: Entry,
  ) {}

  /** Gives the outcome, or undefined if the job was no longer this attempt's. Fails if it cannot be recorded. */
  async run(): Promise<Outcome | undefined> {
    const { id, attempt } = this.job;
    const began = performance.now();
    log('info', 'Job started', { job: id, attempt });
    const timer = setInterval(() => void this.report(), REPORT_MILLISECONDS);
    const unsubscribe = this.dependencies.notifications.onJobChange(id, () => void this.onChange());
    const outcome = await this.execute().catch((error: unknown) =>
      this.failure(explainOutage(error)),
    );
    clearInterval(timer);
    unsubscribe();
    let isRecorded = false;
    try {
      isRecorded = await this.finish(outcome);
      if (isRecorded) this.countUsage(outcome);
      return isRecorded ? outcome : undefined;
    } finally {
      log('info', isRecorded ? 'Job ended' : 'Job taken away', {
        job: id,
        attempt,
        phase: isRecorded ? outcome.phase : undefined,
        rows: outcome.rowCount,
        milliseconds: Math.round(performance.now() - began),
      });
    }
  }

  /** The job goes back to the queue, for another worker. */
  handBack(): void {
    this.cancel.abort();
  }

  private async execute(): Promise<Outcome> {
    const { job, dependencies } = this;
    await dependencies.resultFiles.discardEarlier(job);
    const { result, storedBytes, tables } = await this.runHandler();
    this.tables = tables;
    return {
      phase: 'COMPLETED',
      rowCount: this.rowCount(),
      storedBytes: parameterBytes(job) + storedBytes,
      result,
    };
  }

  /** Only the attempt that finishes a job counts, so a job counts once. */
  private countUsage({ result, rowCount: rows = 0 }: Outcome): void {
    if (result && this.tables)
      this.dependencies.usage.count(this.tables, { queries: 1, rows, resultBytes: result.size });
  }

  private async runHandler(): Promise<Completion> {
    const { job, dependencies } = this;
    const kind = uwsKind(job.kind);
    const seconds = kind.maxSeconds?.(dependencies.config, job) ?? job.executionDuration;
    const late = new AbortController();
    const timer = setTimeout(
      () => late.abort(invalid(`The job ran longer than its limit of ${seconds} s.`)),
      Math.min(1000 * seconds, LONGEST_TIMER_MILLISECONDS),
    );
    try {
      return await kind.run(job, {
        ...dependencies,
        signal: AbortSignal.any([this.cancel.signal, late.signal]),
        trackRows: (count) => (this.rowCount = count),
      });
    } finally {
      clearTimeout(timer);
      // However the handler took the signal, this is the cause.
      late.signal.throwIfAborted();
    }
  }

  private async failure(error: unknown): Promise<Outcome> {
    const { job } = this;
    // A worker that was taken for dead finds its files gone, which is no fault. So ask first.
    await this.report();
    if (this.cancel.signal.aborted) return HANDED_BACK;
    if (error instanceof ArchiveError && error.cause)
      logOutage('running a job', error.cause, { job: job.id });
    if (error instanceof DatabaseOutage || error instanceof DraftRemoved) return interrupted(job);
    if (!(error instanceof ArchiveError)) logError('running a job', error, { job: job.id });
    const message = error instanceof ArchiveError ? error.message : INTERNAL_FAULT;
    return {
      phase: error instanceof EndedByOperator ? 'ABORTED' : 'ERROR',
      error: message.replaceAll('\0', '\uFFFD'),
      storedBytes: parameterBytes(job),
    };
  }

  /** The job's own start is announced too. If the question fails, the next report asks again. */
  private async onChange(): Promise<void> {
    if (!(await isHeld(this.dependencies.database.pool, this.job).catch(() => true)))
      this.cancel.abort();
  }

  /** Reports progress, and stops the work if the job was aborted, deleted or given to another. */
  private async report(): Promise<void> {
    this.sendProgress();
    try {
      const { affected } = await this.dependencies.records.update(whileHeld(this.job), {
        heartbeatAt: () => 'now()',
        rowCount: this.rowCount(),
      });
      if (affected === 0) this.cancel.abort();
    } catch (error) {
      logOutage('reporting the progress of a job', error);
    }
  }

  /** One report at a time, since they would pile up while Redis is down. A lost one does no harm. */
  private sendProgress(): void {
    if (this.isSendingProgress || this.rowCount() === 0) return;
    this.isSendingProgress = true;
    const sent = (): boolean => (this.isSendingProgress = false);
    this.entry.updateProgress({ rows: this.rowCount() }).then(sent, sent);
  }

  /** False if the job is no longer this attempt's. */
  private async finish(outcome: Outcome): Promise<boolean> {
    const { job } = this;
    const { records, resultFiles, store } = this.dependencies;
    const onError = (error: unknown): void => logOutage('cleaning up after a job', error);
    if (outcome.phase !== 'COMPLETED') await resultFiles.discard(job).catch(onError);
    const endedAt = outcome.phase === 'QUEUED' ? null : new Date();
    // A job that keeps its heartbeat is tidied later. This worker may die before it has removed the
    // uploads, and the worker of an earlier attempt may have woken and written its files.
    const mayLeaveFiles = hasUploads(job) || job.attempt > 1;
    const ending = { ...outcome, endedAt, ...(!mayLeaveFiles && { heartbeatAt: null }) };
    const { affected } = await this.persistently(() => records.update(whileHeld(job), ending));
    // An earlier try may have been recorded, and only its answer lost.
    const now =
      affected === 1
        ? { ...job, ...outcome }
        : await this.persistently(() => records.findOneBy({ id: job.id }));
    const isOurs = now?.attempt === job.attempt && now.phase === outcome.phase;
    if (!isOurs)
      await (now ? resultFiles.discard(job) : store.remove(jobFolder(job.id))).catch(onError);
    else if (endedAt && hasUploads(job)) await removeUploads(store, job).catch(onError);
    return isOurs;
  }

  /** Asks a database that is down again, until this worker counts as silent and others may have the job. */
  private async persistently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
    const deadline = Date.now() + 1000 * this.dependencies.config.workerTimeoutSeconds;
    for (;;) {
      try {
        return await ask();
      } catch (error) {
        if (Date.now() > deadline || !(explainOutage(error) instanceof DatabaseOutage)) throw error;
        await sleep(1000);
      }
    }
  }
}
