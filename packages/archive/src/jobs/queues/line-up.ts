import type { Queryable } from '../../database/queryable';
import type { Job } from '../records/job';
import type { SparePlace } from '../records/places';

/**
 * How many of a caller's waiting jobs are ready for workers. Each start brings up one more, so this
 * only has to cover the workers that ask at the same moment.
 */
const READY_JOBS = 8;

/** The head of one caller's waiting jobs, in the order in which they should run. */
export interface Line {
  readonly waiting: readonly WaitingJob[];
  /** How many of the caller's jobs are running. */
  readonly running: number;
  /** Whether the installation has more than one job that is QUEUED or EXECUTING. */
  readonly isContested: boolean;
}

interface WaitingJob extends Pick<Job, 'id' | 'kind' | 'interruptions'> {
  /** Whether it is the first of a lane that has nothing running. */
  readonly leadsIdleLane: boolean;
}

export interface Turn extends Pick<Job, 'id' | 'kind'> {
  /** BullMQ's priority: 1 runs first. */
  readonly priority: number;
  /** False if its caller would be past the limit on running jobs by then. */
  readonly isReady: boolean;
  readonly sparePlace: SparePlace | undefined;
}

/** A caller's lanes take turns: the next job is the oldest of the lane that has the fewest running. */
export async function readLine(client: Queryable, quotaKey: string): Promise<Line> {
  const { rows } = await client.query<WaitingJob & Omit<Line, 'waiting'>>({
    // Prepared, since planning it takes longer than running it.
    name: 'read-line',
    text: `WITH lanes AS (
       SELECT lane, count(*) AS running FROM almagest.jobs WHERE account = $1 AND phase = 'EXECUTING' GROUP BY lane),
     waiting AS (
       SELECT id, kind, interruptions, created_at,
         coalesce(running, 0) + row_number() OVER (PARTITION BY lane ORDER BY created_at, id) AS in_lane
       FROM almagest.jobs LEFT JOIN lanes USING (lane)
       WHERE account = $1 AND phase = 'QUEUED' AND destroy_at > now())
     SELECT id, kind, interruptions, in_lane = 1 AS "leadsIdleLane",
       (SELECT coalesce(sum(running), 0)::int4 FROM lanes) AS running,
       EXISTS (SELECT FROM almagest.jobs WHERE phase IN ('QUEUED', 'EXECUTING') OFFSET 1) AS "isContested"
     FROM waiting ORDER BY in_lane, created_at, id
     LIMIT ${READY_JOBS} + (SELECT count(*) FROM waiting WHERE interruptions > 0)`,
    values: [quotaKey],
  });
  return { waiting: rows, running: rows[0]?.running ?? 0, isContested: !!rows[0]?.isContested };
}

/** Whether a job of another caller, or of another lane, is waiting. */
export async function hasRivals(
  client: Queryable,
  { quotaKey, lane }: Pick<Job, 'quotaKey' | 'lane'>,
): Promise<boolean> {
  const { rowCount } = await client.query({
    name: 'find-rival',
    text: "SELECT FROM almagest.jobs WHERE phase = 'QUEUED' AND (account, lane) <> ($1, $2) LIMIT 1",
    values: [quotaKey, lane],
  });
  return rowCount === 1;
}

/**
 * A job's priority is the number of jobs that its caller will have running once it has started.
 * So the caller with the fewest running goes next.
 */
export function assignTurns({ waiting, running, isContested }: Line, maxRunning: number): Turn[] {
  let ahead = 0;
  return waiting.map(({ id, kind, interruptions, leadsIdleLane }, index) => {
    const priority = running + ahead + 1;
    const isReady = priority <= maxRunning;
    // An interrupted job may have to wait out a delay, and must not hold up those behind it.
    if (interruptions === 0) ahead++;
    const entitlement = running === 0 && index === 0 ? 'idle-caller' : 'idle-lane';
    const needsTicket = isReady && leadsIdleLane && isContested;
    return { id, kind, priority, isReady, sparePlace: needsTicket ? entitlement : undefined };
  });
}
