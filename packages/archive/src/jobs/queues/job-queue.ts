import type { JobsOptions, Queue } from 'bullmq';
import type { Config } from '../../config/config';
import type { Queryable } from '../../database/queryable';
import { MAX_INTERRUPTIONS } from '../records/attempts';
import type { Job } from '../records/job';
import type { SparePlace } from '../records/places';
import { coalesce } from './coalesce';
import { leaveAsMoved, unlessMoved } from './entries';
import { assignTurns, hasRivals, readLine, type Turn } from './line-up';
import { JOB_QUEUE, SPARE_PLACE_QUEUE, type Entry, type Queues } from './queues';

/** Asks for a spare place for a job. */
export interface Ticket {
  readonly job: string;
  readonly entitlement: SparePlace;
}

/** An entry whose turn is far off is parked: delayed for so long that only `arrange` brings it up. */
const PARKED_MILLISECONDS = 30 * 86_400_000;

/** Most jobs get a usual place within this time, and their tickets then have nothing to do. */
const TICKET_DELAY_MILLISECONDS = 100;

/** About how long a worker takes to start its next job, which other work would slow down. */
const HANDOVER_MILLISECONDS = 10;

/** The record says how a job ended, so BullMQ need not keep it. */
const FORGET_AT_END = { removeOnComplete: true, removeOnFail: true };

const ENTRY_OPTIONS: JobsOptions = {
  ...FORGET_AT_END,
  attempts: MAX_INTERRUPTIONS,
  backoff: { type: 'exponential', delay: 1000 },
};

type Queued = Pick<Job, 'id' | 'kind' | 'quotaKey'>;

/**
 * Keeps UWS jobs in BullMQ in a fair order. A priority is fixed when it is set, but a caller's share
 * changes whenever one of its jobs starts or ends. So only the head of each caller's line has
 * priorities, which are set again at those moments, and the rest is parked.
 */
export class JobQueue {
  constructor(
    private readonly config: Config,
    private readonly client: Queryable,
    private readonly queues: Queues,
  ) {}

  /** Does not wait for Redis, so jobs are accepted while it is down. The reconciler adds them later. */
  add(job: Queued): void {
    this.place(job).catch(this.queues.report);
  }

  /** For a job that is no longer to run. An entry that is running is left to its worker. */
  withdraw({ id, quotaKey }: Pick<Job, 'id' | 'quotaKey'>): void {
    this.remove(id).then(() => this.arrange(quotaKey), this.queues.report);
  }

  /** Gives the head of a caller's line its priorities, and adds what Redis lacks of it. Never fails. */
  async arrange(quotaKey: string): Promise<void> {
    await this.arrangeOnce(quotaKey).catch(this.queues.report);
  }

  /** Resolves when the worker that ran the job can fairly take its next one. Never fails. */
  async afterEnd(job: Pick<Job, 'quotaKey' | 'lane'>): Promise<void> {
    if (await hasRivals(this.client, job).catch(() => true)) await this.arrange(job.quotaKey);
    // With one lane waiting, its next job comes first whatever the priorities are.
    else setTimeout(() => void this.arrange(job.quotaKey), HANDOVER_MILLISECONDS);
  }

  /** Adds those of the jobs that Redis lacks, parked. */
  async addParked(jobs: readonly Queued[]): Promise<void> {
    const queue = await this.queue();
    const opts = { ...ENTRY_OPTIONS, delay: PARKED_MILLISECONDS };
    await queue.addBulk(
      jobs.map(({ id, kind }) => ({ name: kind, data: {}, opts: { ...opts, jobId: id } })),
    );
  }

  /** For an entry that reached a worker out of its turn. */
  async park(entry: Entry, { quotaKey }: Queued): Promise<never> {
    await entry.moveToDelayed(Date.now() + PARKED_MILLISECONDS, entry.token);
    // Its turn may have come meanwhile.
    await this.arrange(quotaKey);
    return leaveAsMoved();
  }

  /** Whether a worker holds the job's lock, or has lost it too recently for BullMQ to have noticed. */
  async isHeld(id: string): Promise<boolean> {
    return (await (await this.queue()).getJobState(id)) === 'active';
  }

  /** Whether the job waits for nothing but a place. */
  async isReady(id: string): Promise<boolean> {
    return ['prioritized', 'waiting'].includes(await (await this.queue()).getJobState(id));
  }

  async moveToFront(id: string): Promise<void> {
    const entry = await (await this.queue()).getJob(id);
    // BullMQ delivers entries without a priority before all others.
    if (entry) await unlessMoved(entry.changePriority({ priority: 0, lifo: true }));
  }

  /** The ids of a page of delayed entries, the parked ones among them. */
  async delayedIds(offset: number, count: number): Promise<string[]> {
    return (await this.queue()).getRanges(['delayed'], offset, offset + count - 1, true);
  }

  async remove(id: string): Promise<void> {
    await (await this.queue()).remove(id);
  }

  async countWaiting(): Promise<number> {
    return (await this.queue()).getJobCountByTypes('prioritized', 'waiting', 'delayed');
  }

  private async place(job: Queued): Promise<void> {
    if ((await this.arrangeOnce(job.quotaKey)).some(({ id }) => id === job.id)) return;
    await this.addParked([job]);
    // Its turn may have come meanwhile.
    await this.arrangeOnce(job.quotaKey);
  }

  private readonly arrangeOnce = coalesce(async (quotaKey) => {
    const turns = assignTurns(await readLine(this.client, quotaKey), this.config.callerRunningJobs);
    await Promise.all(turns.map((turn) => this.giveTurn(turn)));
    return turns;
  });

  private async giveTurn({ id, kind, priority, isReady, sparePlace }: Turn): Promise<void> {
    const queue = await this.queue();
    const entry = await queue.getJob(id);
    if (!entry) {
      const delay = isReady ? 0 : PARKED_MILLISECONDS;
      await queue.add(kind, {}, { ...ENTRY_OPTIONS, jobId: id, priority, delay });
    } else {
      if (entry.priority !== priority) await unlessMoved(entry.changePriority({ priority }));
      // A shorter delay is a retry's backoff, which is left to run out.
      if (isReady && entry.delay > PARKED_MILLISECONDS / 2) await unlessMoved(entry.promote());
    }
    if (sparePlace) await this.sendTicket({ job: id, entitlement: sparePlace });
  }

  private async sendTicket(ticket: Ticket): Promise<void> {
    const tickets = await this.queues.get(SPARE_PLACE_QUEUE);
    await tickets.add('ticket', ticket, {
      ...FORGET_AT_END,
      jobId: `${ticket.job}-${ticket.entitlement}`,
      priority: ticket.entitlement === 'idle-caller' ? 1 : 2,
      delay: TICKET_DELAY_MILLISECONDS,
    });
  }

  private queue(): Promise<Queue> {
    return this.queues.get(JOB_QUEUE);
  }
}
