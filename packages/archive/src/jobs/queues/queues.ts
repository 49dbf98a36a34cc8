import { Queue, type Job } from 'bullmq';
import { logOutage } from '../../log';
import type { QueueAddress } from './address';

/** The BullMQ jobs of UWS jobs, each under its UWS id. */
export const JOB_QUEUE = 'queries';

/** Tickets, each asking a full worker for a spare place for one of those jobs. */
export const SPARE_PLACE_QUEUE = 'spare-places';

/** The queues of tasks, which have their own places and so never wait behind a query. */
export const TASK_QUEUES = ['files', 'upkeep'] as const;

export type TaskQueueName = (typeof TASK_QUEUES)[number];

export type QueueName = typeof JOB_QUEUE | typeof SPARE_PLACE_QUEUE | TaskQueueName;

/** A job as BullMQ holds it. "Job" alone always means the record in PostgreSQL. */
export type Entry<Data = unknown, Result = unknown> = Job<Data, Result>;

const PATIENCE_MILLISECONDS = 3000;

/** More than the time between two scheduled tasks. */
const SCHEDULE_SLACK_MILLISECONDS = 5000;

/** A process's connections for adding to queues and looking into them. While Redis is down, they fail and do not wait. */
export class Queues {
  private readonly opened = new Map<QueueName, Queue>();
  private isClosed = false;

  constructor(
    readonly address: QueueAddress,
    private readonly workerTimeoutSeconds: number,
  ) {}

  async get(name: QueueName): Promise<Queue> {
    if (this.isClosed) throw new Error('The queues are closed.');
    const queue = this.opened.get(name) ?? this.open(name);
    let timer: NodeJS.Timeout | undefined;
    const tooLate = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('Redis does not answer.')), PATIENCE_MILLISECONDS);
    });
    await Promise.race([queue.waitUntilReady(), tooLate]).finally(() => clearTimeout(timer));
    return queue;
  }

  /**
   * A frozen worker keeps its connection, and so does one that a full Redis refuses everything. So
   * none counts if the scheduled tasks, some of which run every few seconds, have all stopped.
   */
  async countWorkers(): Promise<number> {
    const upkeep = await this.get('upkeep');
    const [connected, schedulers] = await Promise.all([
      upkeep.getWorkersCount(),
      upkeep.getJobSchedulers(),
    ]);
    const since = Date.now() - 1000 * this.workerTimeoutSeconds - SCHEDULE_SLACK_MILLISECONDS;
    const isStuck =
      schedulers.length > 0 && schedulers.every(({ next = 0, every = 0 }) => next - every < since);
    return isStuck ? 0 : connected;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled([...this.opened.values()].map((queue) => queue.close()));
  }

  /** Logs a failure, unless it comes of closing. */
  readonly report = (error: unknown): void => {
    if (!this.isClosed) logOutage('sending a job to Redis', error);
  };

  private open(name: QueueName): Queue {
    const { connection, prefix } = this.address;
    const queue = new Queue(name, {
      prefix,
      connection: {
        ...connection,
        enableOfflineQueue: false,
        commandTimeout: PATIENCE_MILLISECONDS,
      },
      // Nothing of ours reads the events, so a few are kept, for an operator to look at.
      streams: { events: { maxLen: 1000 } },
    }).on('error', this.report);
    this.opened.set(name, queue);
    // A queue that loses Redis while it starts would fail for ever, so the next use opens another.
    queue.waitUntilReady().catch(async () => {
      this.opened.delete(name);
      await queue.close().catch(this.report);
    });
    return queue;
  }
}
