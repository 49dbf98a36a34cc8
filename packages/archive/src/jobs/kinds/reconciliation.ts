import { In, MoreThan } from 'typeorm';
import { whileSilent } from '../records/attempts';
import { pagesOfJobs } from '../records/job-pages';
import type { TaskContext, TaskKind } from './kind';
import { takeBack } from './take-back';

/** While Redis lacks nothing, a round checks the order of about this many callers, chosen at random. */
const CALLERS_CHECKED = 50;

const PAGE_SIZE = 500;

/** Brings BullMQ in step with the record, after Redis was emptied, restored or out of reach. */
export const reconciliation: TaskKind = {
  name: 'reconciliation',
  queue: 'upkeep',
  everySeconds: 2,
  async run(_, context) {
    await takeBackAbandoned(context);
    await refill(context);
  },
};

/** Otherwise a dead worker's job would count as running until another worker has a place for it. */
async function takeBackAbandoned(context: TaskContext): Promise<void> {
  const { config, records, jobQueue } = context;
  for await (const page of pagesOfJobs(records, { ...whileSilent(config), phase: 'EXECUTING' }))
    for (const job of page) if (!(await jobQueue.isHeld(job.id))) await takeBack(job, context);
}

async function refill(context: TaskContext): Promise<void> {
  const { database, records, jobQueue, signal } = context;
  const { rows: callers } = await database.pool.query<{ quotaKey: string; waiting: number }>(
    `SELECT account AS "quotaKey", count(*)::int4 AS waiting FROM almagest.jobs
     WHERE phase = 'QUEUED' AND destroy_at > now() GROUP BY account ORDER BY min(created_at)`,
  );
  const waiting = callers.reduce((sum, caller) => sum + caller.waiting, 0);
  if ((await jobQueue.countWaiting()) > waiting) await dropEnded(context);
  const isShort = waiting > 0 && (await jobQueue.countWaiting()) < waiting;
  if (isShort) {
    const queued = { phase: 'QUEUED', destroyAt: MoreThan(new Date()) } as const;
    for await (const page of pagesOfJobs(records, queued)) await jobQueue.addParked(page);
  }
  // Even with every job in Redis, a process may have died before it brought up a caller's next.
  const share = isShort ? 1 : CALLERS_CHECKED / callers.length;
  for (const { quotaKey } of callers)
    if (!signal.aborted && Math.random() < share) await jobQueue.arrange(quotaKey);
}

/** A worker drops the entry of an ended job when it gets one, but a parked entry reaches no worker. */
async function dropEnded({ records, jobQueue, signal }: TaskContext): Promise<void> {
  for (let kept = 0; !signal.aborted;) {
    const ids = await jobQueue.delayedIds(kept, PAGE_SIZE);
    const unfinished = await records.find({
      select: { id: true },
      where: { id: In(ids), phase: In(['QUEUED', 'EXECUTING']) },
    });
    const ended = ids.filter((id) => !unfinished.some((job) => job.id === id));
    await Promise.all(ended.map((id) => jobQueue.remove(id)));
    if (ids.length < PAGE_SIZE) return;
    kept += unfinished.length;
  }
}
