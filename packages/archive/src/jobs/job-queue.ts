import { Queue, type ConnectionOptions } from 'bullmq';
import { logOutage } from '../log';

export const QUEUE_NAME = 'jobs';

/** How the API and the workers reach one installation's queue. */
export interface QueueAddress {
  readonly connection: ConnectionOptions;
  readonly prefix: string;
}

/** Wakes workers that have a free place. It may lose a message: they also look in PostgreSQL. */
export class JobQueue {
  private opened: Queue | undefined;

  constructor(readonly address: QueueAddress) {}

  /** Does not wait for Redis, so jobs are accepted while it is down. */
  wake(workers = 1): void {
    const message = {
      name: 'wake',
      data: {},
      opts: { removeOnComplete: true, removeOnFail: true },
    };
    this.queue.addBulk(Array.from({ length: workers }, () => message)).catch(this.onError);
  }

  /** Messages that are still in Redis mean that every worker is busy. */
  wakeUnlessBusy(workers: number): void {
    this.queue.getWaitingCount().then((unread) => {
      if (unread === 0) this.wake(workers);
    }, this.onError);
  }

  countWorkers(): Promise<number> {
    return this.queue.getWorkersCount();
  }

  async close(): Promise<void> {
    await this.opened?.close();
  }

  private get queue(): Queue {
    const { connection, prefix } = this.address;
    return (this.opened ??= new Queue(QUEUE_NAME, {
      prefix,
      connection: { ...connection, enableOfflineQueue: false },
    }).on('error', this.onError));
  }

  private readonly onError = (error: unknown): void => {
    if (!this.opened?.closing) logOutage('sending a job to Redis', error);
  };
}
