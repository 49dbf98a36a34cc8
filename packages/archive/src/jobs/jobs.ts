import { randomBytes } from 'node:crypto';
import { In, MoreThan, type Repository } from 'typeorm';
import type { Caller } from '../access/caller';
import type { Config } from '../config/config';
import type { Notifications } from '../database/notifications';
import { ArchiveError, quoted } from '../errors';
import type { Quota } from '../fairness/quota';
import type { Parameters } from '../query/request';
import type { Store } from '../storage/store';
import type { JobQueue } from './queues/job-queue';
import {
  ACTIVE_PHASES,
  isJobId,
  jobFolder,
  parameterBytes,
  type Job,
  type Phase,
} from './records/job';
import { JobHistory } from './records/job-history';
import { JobKeys } from './records/job-keys';
import { hasUploads, removeUploads, saveUploads, type SentFiles } from './records/job-uploads';

const MAX_LISTED = 10_000;
const MAX_RUN_ID_LENGTH = 256;

export interface JobFilter {
  readonly phases?: readonly string[] | undefined;
  readonly after?: Date | undefined;
  readonly last?: number | undefined;
}

export interface JobLimits {
  /** In seconds; 0 asks for as long as is allowed. */
  readonly executionDuration?: number | undefined;
  readonly destroyAt?: Date | undefined;
}

export type JobSummary = Pick<Job, 'id' | 'phase' | 'createdAt' | 'runId' | 'owner'>;

export interface Submitter extends Caller {
  /** The hash of an anonymous caller's cookie. */
  readonly visitor?: string | undefined;
  /** The same, but only if the caller brought the cookie along. */
  readonly lane?: string | undefined;
}

/** What users do with jobs. Each change of phase is one conditional UPDATE. */
export class Jobs {
  readonly history: JobHistory;
  readonly keys: JobKeys;

  constructor(
    private readonly config: Config,
    private readonly table: Repository<Job>,
    private readonly queue: JobQueue,
    private readonly store: Store,
    private readonly notifications: Notifications,
    private readonly quota: Quota,
  ) {
    this.history = new JobHistory(table);
    this.keys = new JobKeys(table);
  }

  async create(
    { user, visitor, serviceUrl, quotaKey = '', lane = '' }: Submitter,
    parameters: Parameters,
    limits: JobLimits,
    run: boolean,
    kind = 'query',
  ): Promise<Job> {
    const createdAt = new Date();
    const job: Job = {
      id: randomBytes(16).toString('hex'),
      kind,
      visitor: user ? null : (visitor ?? null),
      owner: user?.name ?? null,
      serviceUrl,
      quotaKey,
      lane,
      runId: runIdOf(parameters),
      phase: run ? 'QUEUED' : 'PENDING',
      parameters,
      executionDuration: this.allowedDuration(limits.executionDuration),
      createdAt,
      startedAt: null,
      endedAt: null,
      destroyAt: this.allowedDestruction(createdAt, limits.destroyAt),
      queuedAt: run ? createdAt : null,
      attempt: 0,
      interruptions: 0,
      storedBytes: parameterBytes({ parameters }),
      heartbeatAt: null,
      rowCount: 0,
      result: null,
      error: null,
    };
    await this.quota.admitJob(quotaKey, () => this.table.insert({ ...job }));
    if (run) this.queue.add(job);
    return job;
  }

  /** For others, a user's job does not exist. */
  async find(id: string, { user }: Caller): Promise<Job | null> {
    const job = await this.load(id);
    return job && (job.owner === null || job.owner === user?.name) ? job : null;
  }

  async get(id: string, caller: Caller): Promise<Job> {
    return present(id, await this.find(id, caller));
  }

  /** For reading only. One answer serves a wrong key, an old one and a missing job. */
  async getByKey(id: string, key: string, caller: Caller): Promise<Job> {
    const job = await ((await this.keys.opens(id, key)) ? this.load(id) : this.find(id, caller));
    if (job) return job;
    throw new ArchiveError(
      'not-found',
      `There is no job ${quoted(id)} at this address. The address ends with the job, and with the session that made it.`,
    );
  }

  /** A caller's jobs, the newest first. */
  async list(
    { user, visitor }: Submitter,
    { phases, after, last = MAX_LISTED }: JobFilter,
  ): Promise<JobSummary[]> {
    const whose = user ? { owner: user.name } : visitor && { visitor };
    if (!whose) return [];
    return this.table.find({
      select: { id: true, phase: true, createdAt: true, runId: true, owner: true },
      where: {
        ...whose,
        destroyAt: MoreThan(new Date()),
        ...(after && { createdAt: MoreThan(after) }),
        ...(phases && { phase: In(phases) }),
      },
      order: { createdAt: 'DESC' },
      take: Math.min(last, MAX_LISTED),
    });
  }

  /** Changes the name that UWS calls its runId, in any phase. An empty name removes it. */
  async rename({ id }: Job, name: string): Promise<void> {
    await this.table.update(id, { runId: runIdOf({ runid: name.trim() || undefined }) });
  }

  /** Running a job that is on its way already changes nothing. */
  async run(job: Job): Promise<void> {
    if (await this.change(job, ['PENDING'], { phase: 'QUEUED', queuedAt: new Date() })) {
      this.queue.add(job);
      return;
    }
    const { phase } = await this.reload(job);
    if (!ACTIVE_PHASES.includes(phase))
      throw new ArchiveError(
        'conflict',
        `The job is ${phase}, and cannot run again. Create a new one.`,
      );
  }

  /**
   * Aborting a job that has ended changes nothing, since it may have ended a moment ago.
   * It then gives false. A `reason` is for a caller who did not ask for it.
   */
  async abort(job: Job, reason: string | null = null): Promise<boolean> {
    // With a heartbeat, workers tidy the job if this process fails to.
    const endedAt = new Date();
    const ending = { endedAt, error: reason, ...(hasUploads(job) && { heartbeatAt: endedAt }) };
    const isAborted = await this.change(job, ACTIVE_PHASES, { phase: 'ABORTED', ...ending });
    this.queue.withdraw(job);
    const aborted = isAborted && (await this.load(job.id));
    if (!aborted || !hasUploads(aborted)) return isAborted;
    await removeUploads(this.store, aborted);
    await this.table.update(job.id, { storedBytes: parameterBytes(aborted) });
    return true;
  }

  /** New values replace old ones, but uploads add up. */
  async setParameters(job: Job, parameters: Parameters, files: SentFiles): Promise<void> {
    const upload =
      [job.parameters.upload, parameters.upload].filter(Boolean).join(';') || undefined;
    const merged = { ...job.parameters, ...parameters, upload };
    const bytes = parameterBytes({ parameters: merged });
    if (bytes > 8 * this.config.maxQueryLength + 65_536) {
      throw new ArchiveError('too-large', 'The job has too many parameters.');
    }
    if (files.size > 0) await this.addUploads(job, files);
    await this.whilePending(job, 'Parameters', {
      parameters: merged,
      runId: runIdOf(merged),
      // In one statement with the change, so that two changes at once are both charged rightly.
      storedBytes: () => `stored_bytes - octet_length(parameters::text) + ${bytes}`,
    });
  }

  async setLimits(job: Job, { executionDuration, destroyAt }: JobLimits): Promise<void> {
    if (executionDuration !== undefined) {
      await this.whilePending(job, 'The execution duration', {
        executionDuration: this.allowedDuration(executionDuration),
      });
    }
    if (destroyAt)
      await this.table.update(job.id, {
        destroyAt: this.allowedDestruction(job.createdAt, destroyAt),
      });
  }

  /** The job is hidden first and forgotten last, so that workers finish a deletion that was cut short. */
  async delete({ id, quotaKey }: Job): Promise<void> {
    await this.table.update(id, { phase: 'ABORTED', destroyAt: new Date(0) });
    this.queue.withdraw({ id, quotaKey });
    await this.store.remove(jobFolder(id));
    await this.table.delete(id);
  }

  /** Reads the job again at each change, until `isDone` or the signal says to stop. */
  async watch({ id }: Job, isDone: (job: Job) => boolean, signal: AbortSignal): Promise<Job> {
    let wake = (): void => undefined;
    const onChange = (): void => wake();
    const unsubscribe = this.notifications.onJobChange(id, onChange);
    signal.addEventListener('abort', onChange);
    try {
      for (;;) {
        const changed = new Promise<void>((resolve) => (wake = resolve));
        const job = await this.reload({ id });
        if (signal.aborted || isDone(job)) return job;
        await changed;
      }
    } finally {
      signal.removeEventListener('abort', onChange);
      unsubscribe();
    }
  }

  /** Whoever owns it, so routes use `find` or `get`. Null once it is deleted or has expired. */
  async load(id: string): Promise<Job | null> {
    return isJobId(id) ? this.table.findOneBy({ id, destroyAt: MoreThan(new Date()) }) : null;
  }

  /** Runs work whose signal fires if the job is deleted meanwhile. */
  async untilDeleted<Result>(
    id: string,
    work: (deleted: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const deleted = new AbortController();
    const unsubscribe = this.notifications.onJobChange(id, () => {
      this.load(id).then(
        (job) => job ?? deleted.abort(noSuchJob(id)),
        // The job is announced again when the database is back.
        () => undefined,
      );
    });
    return work(deleted.signal).finally(unsubscribe);
  }

  private async addUploads(job: Job, files: SentFiles): Promise<void> {
    await this.whilePending(job, 'Uploads', { phase: 'PENDING' });
    const meter = await this.quota.meterFor(job.quotaKey);
    try {
      await saveUploads(this.store, job, files, meter, (bytes) =>
        this.whilePending(job, 'Uploads', { storedBytes: () => `stored_bytes + (${bytes})` }),
      );
    } catch (error) {
      // If the job has ended meanwhile, or started without uploads, nobody else will remove these files.
      const now = await this.load(job.id);
      if (!now) await this.store.remove(jobFolder(job.id));
      else if (!ACTIVE_PHASES.includes(now.phase) || !hasUploads(now))
        await removeUploads(this.store, job);
      throw error;
    }
  }

  private async reload({ id }: Pick<Job, 'id'>): Promise<Job> {
    return present(id, await this.load(id));
  }

  private async whilePending(job: Job, what: string, changes: Changes): Promise<void> {
    if (await this.change(job, ['PENDING'], changes)) return;
    const { phase } = await this.reload(job);
    throw new ArchiveError(
      'conflict',
      `${what} can be changed only while a job is PENDING; this one is ${phase}.`,
    );
  }

  private async change({ id }: Job, from: readonly Phase[], changes: Changes): Promise<boolean> {
    const { affected } = await this.table.update({ id, phase: In(from) }, changes);
    return affected === 1;
  }

  private allowedDuration(seconds = 0): number {
    return Math.min(seconds || Infinity, this.config.asyncSeconds);
  }

  private allowedDestruction(createdAt: Date, wanted?: Date): Date {
    return new Date(
      Math.min(
        wanted?.getTime() ?? Infinity,
        createdAt.getTime() + 1000 * this.config.retentionSeconds,
      ),
    );
  }
}

type Changes = Partial<Omit<Job, 'result' | 'storedBytes'>> & {
  /** A function gives SQL. */
  readonly storedBytes?: number | (() => string);
};

function present(id: string, job: Job | null): Job {
  if (job) return job;
  throw noSuchJob(id);
}

export function noSuchJob(id: string): ArchiveError {
  return new ArchiveError(
    'not-found',
    `There is no job ${quoted(id)}. It may have been deleted, or have expired.`,
  );
}

function runIdOf({ runid }: Parameters): string | null {
  return runid?.replaceAll('\0', '').slice(0, MAX_RUN_ID_LENGTH) ?? null;
}
