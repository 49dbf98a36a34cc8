import { setTimeout as sleep } from 'node:timers/promises';
import type { Repository } from 'typeorm';
import type { Accounts } from '../access/accounts';
import type { Config } from '../config/config';
import type { Notifications } from '../database/notifications';
import { ArchiveError, DatabaseOutage, INTERNAL_FAULT } from '../errors';
import type { Quota } from '../fairness/quota';
import { log, logError, logOutage } from '../log';
import { explainOutage } from '../query/database-errors';
import type { QueryEngine } from '../query/query-engine';
import { readQueryRequest } from '../query/request';
import type { Store } from '../storage/store';
import { jobFolder, parameterBytes, type Job } from './records/job';
import { HANDED_BACK, held, interrupted, type Outcome } from './job-claims';
import { removeUploads, savedUploads } from './records/job-uploads';
import type { Results } from './results';

const HEARTBEAT_MILLISECONDS = 1000;
/** How often, a second apart, an outcome is offered to a database that is down. */
const RECORDING_TRIES = 120;

export interface Workshop {
  readonly config: Config;
  readonly table: Repository<Job>;
  readonly engine: QueryEngine;
  readonly results: Results;
  readonly store: Store;
  readonly notifications: Notifications;
  readonly accounts: Accounts;
  readonly quota: Quota;
}

/** One attempt at one job, from its claim to the record of its outcome. */
export class JobExecution {
  private readonly cancel = new AbortController();
  private rowCount = (): number => 0;

  constructor(
    private readonly shop: Workshop,
    readonly job: Job,
  ) {}

  async run(): Promise<void> {
    const { id, attempt } = this.job;
    const began = performance.now();
    log('info', 'Job started', { job: id, attempt });
    const beat = (): void => void this.beat();
    const timer = setInterval(beat, HEARTBEAT_MILLISECONDS);
    const unsubscribe = this.shop.notifications.onJobChange(id, beat);
    const outcome = await this.execute().catch((error: unknown) =>
      this.failure(explainOutage(error)),
    );
    clearInterval(timer);
    unsubscribe();
    const phase = (await this.finish(outcome)) ? outcome.phase : undefined;
    log('info', phase ? 'Job ended' : 'Job taken away', {
      job: id,
      attempt,
      phase,
      rows: outcome.rowCount,
      milliseconds: Math.round(performance.now() - began),
    });
  }

  /** The job goes back to the queue, for another worker. */
  interrupt(): void {
    this.cancel.abort();
  }

  private async execute(): Promise<Outcome> {
    const {
      job,
      shop: { config, engine, results, store, accounts, quota },
      cancel: { signal },
    } = this;
    for (let earlier = 1; earlier < job.attempt; earlier++)
      await results.discard({ ...job, attempt: earlier });
    const request = readQueryRequest(job.parameters, config);
    // The programs that the user has now count, not those at the job's creation.
    const user = job.owner === null ? undefined : await accounts.get(job.owner);
    const meter = await quota.meterFor(job.account);
    const options = {
      caller: { user, serviceUrl: job.serviceUrl },
      signal,
      seconds: job.executionDuration,
      parts: savedUploads(store, job),
    };
    const table = await engine.run(
      request,
      options,
      async ({ fields, links, batches, overflowed, rowCount }) => {
        this.rowCount = rowCount;
        await results.saveRows(job, batches, meter);
        return { fields, links, overflowed: overflowed() };
      },
    );
    const size = await results.render(job, table, request, meter, signal);
    return {
      phase: 'COMPLETED',
      rowCount: this.rowCount(),
      storedBytes: parameterBytes(job) + meter.bytes,
      result: { ...table, mediaType: request.mediaType, size },
    };
  }

  private async failure(error: unknown): Promise<Outcome> {
    const {
      job,
      cancel: { signal },
    } = this;
    // A worker that was taken for dead finds its files gone, which is no fault.
    await this.beat();
    if (signal.aborted) return HANDED_BACK;
    if (error instanceof ArchiveError && error.cause) logOutage('running a job', error.cause);
    if (error instanceof DatabaseOutage) {
      await sleep(1000 * 2 ** job.interruptions, undefined, { signal }).catch(() => undefined);
      return interrupted(job);
    }
    if (!(error instanceof ArchiveError)) logError('running a job', error, { job: job.id });
    const message = error instanceof ArchiveError ? error.message : INTERNAL_FAULT;
    return {
      phase: 'ERROR',
      error: message.replaceAll('\0', '\uFFFD'),
      storedBytes: parameterBytes(job),
    };
  }

  /** Reports progress, and stops the work if the job was aborted, deleted or given to another. */
  private async beat(): Promise<void> {
    try {
      const { affected } = await this.shop.table.update(held(this.job), {
        heartbeatAt: () => 'now()',
        rowCount: this.rowCount(),
      });
      if (affected === 0) this.cancel.abort();
    } catch (error) {
      logOutage('reporting the progress of a job', error);
    }
  }

  /** False if the job is no longer this attempt's. */
  private async finish(outcome: Outcome): Promise<boolean> {
    const {
      job,
      shop: { table, results, store },
    } = this;
    const onError = (error: unknown): void => logOutage('cleaning up after a job', error);
    if (outcome.phase !== 'COMPLETED') await results.discard(job).catch(onError);
    const endedAt = outcome.phase === 'QUEUED' ? null : new Date();
    // While a job has a heartbeat, the sweeper tidies up after a worker that dies too soon to do so.
    const ending = { ...outcome, endedAt, ...(!job.parameters.upload && { heartbeatAt: null }) };
    const { affected } = await persistently(() => table.update(held(job), ending));
    // An earlier try may have been recorded, and only its answer lost.
    const now =
      affected === 1
        ? { ...job, ...outcome }
        : await persistently(() => table.findOneBy({ id: job.id }));
    const isOurs = now?.attempt === job.attempt && now.phase === outcome.phase;
    if (!isOurs)
      await (now ? results.discard(job) : store.remove(jobFolder(job.id))).catch(onError);
    else if (endedAt && job.parameters.upload) await removeUploads(store, job).catch(onError);
    return isOurs;
  }
}

async function persistently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  for (let tries = 1; ; tries++) {
    try {
      return await ask();
    } catch (error) {
      if (tries === RECORDING_TRIES || !(explainOutage(error) instanceof DatabaseOutage))
        throw error;
      await sleep(1000);
    }
  }
}
