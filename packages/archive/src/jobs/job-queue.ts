import { Queue, type ConnectionOptions } from 'bullmq';
import { logOutage } from '../log';
import type { Job } from './job';

export const QUEUE_NAME = 'jobs';

export interface Dispatch {
  readonly id: string;
}

/** How the API and the workers reach one installation's queue. */
export interface QueueAddress {
  readonly connection: ConnectionOptions;
  readonly prefix: string;
}

/** Tells workers of waiting jobs. It may lose a message: they also look in PostgreSQL. */
export class JobQueue {
  private opened: Queue<Dispatch> | undefined;

  constructor(readonly address: QueueAddress) {}

  /** Does not wait for Redis, so jobs are accepted while it is down. */
  dispatch({ id, attempt }: Pick<Job, 'id' | 'attempt'>): void {
    this.queue
      .add(
        'run',
        { id },
        { jobId: `job-${id}-${attempt}`, removeOnComplete: true, removeOnFail: true },
      )
      .catch(onError);
  }

  countWorkers(): Promise<number> {
    return this.queue.getWorkersCount();
  }

  async close(): Promise<void> {
    await this.opened?.close();
  }

  private get queue(): Queue<Dispatch> {
    const { connection, prefix } = this.address;
    return (this.opened ??= new Queue<Dispatch>(QUEUE_NAME, {
      prefix,
      connection: { ...connection, enableOfflineQueue: false },
    }).on('error', onError));
  }
}

function onError(error: unknown): void {
  logOutage('sending a job to Redis', error);
}
