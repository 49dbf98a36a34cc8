import type { QueryResult } from 'pg';
import type { Config } from '../config/config';
import type { Queryable } from '../database/queryable';
import { JOB_COLUMNS, type Job } from './records/job';

/** After this many interruptions a job may be their cause, so it is kept apart from others like it. */
const SUSPECT_INTERRUPTIONS = 2;
const MAX_INTERRUPTIONS = 5;

/**
 * Beyond its usual places a worker has two spare ones, so that a short job never waits for another
 * caller's long ones: one for a lane that has nothing running, and one for such an account.
 */
export const SPARE_PLACES = 2;

/** Takes the job whose turn it is: the oldest of the account, and then the lane, that has the fewest running. */
export async function claimNext(
  client: Queryable,
  config: Config,
  running: readonly Job[],
): Promise<Job | undefined> {
  const room =
    ['of_lane = 0', 'of_account = 0'][running.length - config.workerJobs] ??
    String(running.length < config.workerJobs);
  const hasSuspect = running.some(({ interruptions }) => interruptions >= SUSPECT_INTERRUPTIONS);
  // One message, so that a worker which freezes cannot keep the lock.
  const [, claimed] = (await client.query(`
    SELECT pg_advisory_xact_lock(hashtext('almagest claim'));
    WITH lanes AS (SELECT account, lane, count(*) AS jobs FROM almagest.jobs WHERE phase = 'EXECUTING' GROUP BY 1, 2),
      accounts AS (SELECT account, sum(jobs) AS jobs FROM lanes GROUP BY 1),
      waiting AS (
        SELECT id, created_at, coalesce(accounts.jobs, 0) AS of_account, coalesce(lanes.jobs, 0) AS of_lane
        FROM almagest.jobs LEFT JOIN accounts USING (account) LEFT JOIN lanes USING (account, lane)
        WHERE phase = 'QUEUED' AND destroy_at > now() AND interruptions < ${hasSuspect ? SUSPECT_INTERRUPTIONS : MAX_INTERRUPTIONS})
    UPDATE almagest.jobs SET phase = 'EXECUTING', started_at = clock_timestamp(), heartbeat_at = clock_timestamp(), attempt = attempt + 1, row_count = 0
    WHERE phase = 'QUEUED' AND id = (
      SELECT id FROM waiting WHERE of_account < ${config.callerRunningJobs} AND ${room}
      ORDER BY of_account, of_lane, created_at LIMIT 1)
    RETURNING ${JOB_COLUMNS}`)) as unknown as QueryResult<Job>[];
  return claimed?.rows[0];
}

/** How an attempt ends. */
export type Outcome = Pick<Job, 'phase'> &
  Partial<
    Pick<Job, 'result' | 'error' | 'rowCount' | 'startedAt' | 'interruptions' | 'storedBytes'>
  >;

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

/** Only the latest attempt may change a running job. */
export function held({ id, attempt }: Job): Pick<Job, 'id' | 'attempt' | 'phase'> {
  return { id, attempt, phase: 'EXECUTING' };
}
