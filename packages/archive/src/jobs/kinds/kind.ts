import type { Repository } from 'typeorm';
import type { Accounts } from '../../access/accounts';
import type { Config } from '../../config/config';
import type { Database } from '../../database/database';
import type { Notifications } from '../../database/notifications';
import type { Catalog } from '../../access/catalog';
import type { Quota } from '../../fairness/quota';
import type { QueryEngine } from '../../query/query-engine';
import type { Store } from '../../storage/store';
import type { UsageCounter } from '../../usage/usage-counter';
import type { Jobs } from '../jobs';
import type { JobQueue } from '../queues/job-queue';
import type { TaskDeclaration, TaskQueue } from '../queues/task-queue';
import type { Job, JobResult } from '../records/job';
import type { ResultFiles } from '../records/result-files';

/** The parts of the archive that a handler can use. Each handler names those it needs. */
export interface JobDependencies {
  readonly config: Config;
  readonly database: Database;
  readonly notifications: Notifications;
  readonly catalog: Catalog;
  readonly accounts: Accounts;
  readonly engine: QueryEngine;
  readonly store: Store;
  readonly quota: Quota;
  readonly usage: UsageCounter;
  readonly jobs: Jobs;
  /** The records of UWS jobs. */
  readonly records: Repository<Job>;
  readonly resultFiles: ResultFiles;
  readonly jobQueue: JobQueue;
  readonly tasks: TaskQueue;
}

export interface TaskContext extends JobDependencies {
  /** Fires at the deadline, and when the worker stops. */
  readonly signal: AbortSignal;
}

/**
 * A kind of job that has no record in PostgreSQL. It may run twice, if its worker dies, and it is
 * lost if Redis is emptied. Its data and its result are JSON.
 */
export interface TaskKind<Data = void, Result = void> extends TaskDeclaration<Data, Result> {
  /** Has it run by itself this often, on one worker of the installation. */
  readonly everySeconds?: number;
  /** Its deadline, from its start. The default is ten minutes. */
  readonly maxSeconds?: (config: Config) => number;
  /** An `ArchiveError` that it throws reaches whoever waits for it. */
  run(data: Data, context: TaskContext): Promise<Result>;
}

export interface AttemptContext extends JobDependencies {
  /** Fires at the deadline, when the job is aborted, deleted or given to another worker, and when this worker stops. */
  readonly signal: AbortSignal;
  /** Says where to read the number of rows so far, which is reported each second. */
  readonly trackRows: (count: () => number) => void;
}

export interface Completion {
  readonly result: JobResult;
  /** What the attempt has put into the store. */
  readonly storedBytes: number;
  /** For a job that counts as a query in the usage: the public names of the tables that it names. */
  readonly tables?: readonly string[] | undefined;
}

/** A kind of job that a caller follows through UWS. It has a record, and takes its turn among callers. */
export interface UwsKind {
  readonly name: string;
  readonly queue: 'queries';
  /** Its deadline, from the start of an attempt. The default is the job's execution duration. */
  readonly maxSeconds?: (config: Config, job: Job) => number;
  /** An `ArchiveError` that it throws is the job's error. */
  run(job: Job, context: AttemptContext): Promise<Completion>;
}
