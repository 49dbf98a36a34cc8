import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/queryable';
import type { Queues } from '../jobs/queues/queues';
import { readJobStatistics, type JobStatistics } from './job-statistics';

const PATIENCE_MILLISECONDS = 3000;

export interface Availability {
  readonly available: boolean;
  readonly notes: readonly string[];
}

/** Asks the servers themselves whether queries and jobs would run. */
export class AvailabilityCheck {
  readonly upSince = new Date();

  constructor(
    private readonly client: Queryable,
    private readonly queues: Queues,
  ) {}

  /** Not on the connections of users' queries, which may all be in use. */
  async databaseAnswers(): Promise<boolean> {
    return (await orNothing(this.client.query('SELECT'))) !== undefined;
  }

  jobStatistics(): Promise<JobStatistics | undefined> {
    return orNothing(readJobStatistics(this.client));
  }

  async check(): Promise<Availability> {
    const [database, workers] = await Promise.all([
      this.databaseAnswers(),
      orNothing(this.queues.countWorkers()),
    ]);
    const notes = [
      !database && 'The database does not answer.',
      workers === undefined && 'The job queue does not answer. Sync queries do not need it.',
      workers === 0 && 'No worker is running, so jobs stay QUEUED. Sync queries do not need one.',
    ].filter((note) => note !== false);
    return { available: notes.length === 0, notes };
  }
}

function orNothing<Answer>(question: Promise<Answer>): Promise<Answer | undefined> {
  return Promise.race([
    question.catch(() => undefined),
    sleep(PATIENCE_MILLISECONDS, undefined, { ref: false }),
  ]);
}
