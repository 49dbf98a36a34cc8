import { setTimeout as sleep } from 'node:timers/promises';
import type { JobQueue } from './jobs/job-queue';
import type { ReaderPool } from './query/reader-pool';

const PATIENCE_MILLISECONDS = 3000;

export interface Availability {
  readonly available: boolean;
  readonly notes: readonly string[];
}

/** Asks the servers themselves whether queries and jobs would run. */
export class AvailabilityCheck {
  readonly upSince = new Date();

  constructor(
    private readonly readers: ReaderPool,
    private readonly queue: JobQueue,
  ) {}

  async check(): Promise<Availability> {
    const [database, workers] = await Promise.all([
      orNothing(this.readers.ping()),
      orNothing(this.queue.countWorkers()),
    ]);
    const notes = [
      !database && 'The database does not answer, or is too busy to.',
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
