import { ResultWriter } from '../query/result-writer';
import { Jobs } from './jobs';
import type { JobDependencies } from './kinds/kind';
import { JobQueue } from './queues/job-queue';
import type { Queues } from './queues/queues';
import { TaskQueue } from './queues/task-queue';
import { JobEntity } from './records/job';
import { ResultFiles } from './records/result-files';
import { Results } from './results';
import { JobRunner } from './running/job-runner';
import { TaskRunner } from './running/task-runner';

/** The parts of the archive that have to do with jobs. */
export interface JobParts {
  readonly jobs: Jobs;
  readonly results: Results;
  readonly tasks: TaskQueue;
  readonly queues: Queues;
  readonly jobQueue: JobQueue;
  readonly jobRunner: JobRunner;
  readonly taskRunner: TaskRunner;
}

type LowerParts = Omit<JobDependencies, 'jobs' | 'records' | 'resultFiles' | 'jobQueue' | 'tasks'>;

export function assembleJobs(lower: LowerParts, queues: Queues): JobParts {
  const { config, database, store, notifications, quota } = lower;
  const records = database.orm.getRepository(JobEntity);
  const resultFiles = new ResultFiles(store, new ResultWriter(config));
  const jobQueue = new JobQueue(config, database.pool, queues);
  const tasks = new TaskQueue(queues);
  const jobs = new Jobs(config, records, jobQueue, store, notifications, quota);
  const dependencies = { ...lower, jobs, records, resultFiles, jobQueue, tasks };
  return {
    jobs,
    results: new Results(config, jobs, resultFiles, tasks, lower.engine.wideRows, quota),
    tasks,
    queues,
    jobQueue,
    jobRunner: new JobRunner(dependencies),
    taskRunner: new TaskRunner(dependencies),
  };
}
