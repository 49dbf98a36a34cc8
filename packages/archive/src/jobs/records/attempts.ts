import { escapeLiteral, type QueryResult } from 'pg';
import { Raw, type FindOptionsWhere } from 'typeorm';
import type { Config } from '../../config/config';
import type { Queryable } from '../../database/queryable';
import { JOB_COLUMNS, type Job } from './job';
import type { Place } from './places';

/** A job that has lost its worker or the database this often ends in ERROR. */
export const MAX_INTERRUPTIONS = 5;

/** A job that was interrupted this often may be the cause, so a worker runs one such at a time. */
const SUSPECT_INTERRUPTIONS = 2;

export function isSuspect({ interruptions }: Pick<Job, 'interruptions'>): boolean {
  return interruptions >= SUSPECT_INTERRUPTIONS;
}

/** What a worker can offer a job. */
export interface Offer {
  readonly place: Place;
  readonly takesSuspect: boolean;
}

export interface StartedJob extends Job {
  /** Whether its caller had other jobs waiting. */
  readonly hasFollowers: boolean;
}

/** Who may have each place, as a condition on the jobs that are running. */
const MAY_HAVE: Readonly<Record<Place, string>> = {
  usual: 'true',
  'idle-lane': 'count(*) FILTER (WHERE running.lane = claimed.lane) = 0',
  'idle-caller': 'count(*) = 0',
};

/**
 * Records that an attempt at the job begins, if it is QUEUED, its caller is within the limit on
 * running jobs, and the offer suits it. BullMQ has chosen the job; this only confirms the choice.
 */
export async function beginAttempt(
  client: Queryable,
  { callerRunningJobs }: Config,
  id: string,
  { place, takesSuspect }: Offer,
): Promise<StartedJob | undefined> {
  // The lock keeps two workers from both taking a caller's last place. The statements go in one
  // message, so that a worker which freezes cannot keep it.
  const [, claimed] = (await client.query(`
    SELECT pg_advisory_xact_lock(hashtext('almagest caller'), hashtext(account))
    FROM almagest.jobs WHERE id = ${escapeLiteral(id)};
    UPDATE almagest.jobs AS claimed
    SET phase = 'EXECUTING', started_at = clock_timestamp(), heartbeat_at = clock_timestamp(),
      attempt = attempt + 1, row_count = 0
    WHERE id = ${escapeLiteral(id)} AND phase = 'QUEUED' AND destroy_at > now()
      AND (${takesSuspect} OR interruptions < ${SUSPECT_INTERRUPTIONS})
      AND (SELECT count(*) < ${callerRunningJobs} AND ${MAY_HAVE[place]} FROM almagest.jobs AS running
           WHERE running.account = claimed.account AND running.phase = 'EXECUTING')
    RETURNING ${JOB_COLUMNS},
      (SELECT waiting > 1 FROM almagest.usage WHERE account = claimed.account) AS "hasFollowers"`)) as unknown as QueryResult<StartedJob>[];
  return claimed?.rows[0];
}

/** How an attempt ends. */
export type Outcome = Pick<Job, 'phase'> &
  Partial<
    Pick<Job, 'result' | 'error' | 'rowCount' | 'startedAt' | 'interruptions' | 'storedBytes'>
  >;

/** For a job whose worker is stopping. */
export const HANDED_BACK: Outcome = { phase: 'QUEUED', startedAt: null, rowCount: 0 };

/** For a job that lost its worker or its database connection. */
export function interrupted({ interruptions }: Pick<Job, 'interruptions'>): Outcome {
  return interruptions + 1 < MAX_INTERRUPTIONS
    ? { ...HANDED_BACK, interruptions: interruptions + 1 }
    : {
        phase: 'ERROR',
        error: `The job lost its worker or the database ${MAX_INTERRUPTIONS} times, and is given up.`,
      };
}

/** Selects the job only while this attempt is its latest and still runs: no other may change it. */
export function whileHeld({ id, attempt }: Pick<Job, 'id' | 'attempt'>): FindOptionsWhere<Job> {
  return { id, attempt, phase: 'EXECUTING' };
}

/** Whether the attempt may go on. Unlike a report, asking commits nothing. */
export async function isHeld(client: Queryable, { id, attempt }: Job): Promise<boolean> {
  const { rowCount } = await client.query(
    "SELECT FROM almagest.jobs WHERE id = $1 AND attempt = $2 AND phase = 'EXECUTING'",
    [id, attempt],
  );
  return rowCount === 1;
}

/** Selects jobs whose worker has not reported within its timeout, by the database's clock. */
export function whileSilent({ workerTimeoutSeconds }: Config): FindOptionsWhere<Job> {
  return {
    heartbeatAt: Raw((column) => `${column} < now() - interval '${workerTimeoutSeconds} s'`),
  };
}
