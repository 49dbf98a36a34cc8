import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/queryable';
import { ArchiveError, quoted } from '../errors';
import type { Jobs } from '../jobs/jobs';
import { QUERY_TEXT } from '../jobs/records/job-history';
import { ENDED_BY_OPERATOR } from '../query/operator-ending';
import { SHOWN_CHARACTERS, type SyncQuery } from '../query/sync-queries';
import { IS_PRESENT } from './presence';

/** Of each caller's waiting jobs, and of all jobs. */
const [MAX_WAITING_LISTED, MAX_JOBS_LISTED] = [20, 1000];

/** An answer that is being sent gets some seconds to reach its error. */
const ABORT_SECONDS = 10;

/** A sync query or a job that has not ended. */
export interface ActiveQuery extends Omit<SyncQuery, 'kind' | 'quotaKey'> {
  readonly kind: SyncQuery['kind'] | 'job';
  /** `user NAME`, or an address. */
  readonly caller: string;
}

export interface Activity {
  /** By caller. Those that run come before those that wait, and the older before the newer. */
  readonly queries: readonly ActiveQuery[];
  /** How many more jobs wait. */
  readonly unlisted: number;
}

/** What one process last said of its sync queries, `age` seconds ago. */
interface Report {
  readonly process: string;
  readonly age: number;
  readonly queries: readonly SyncQuery[];
}

/** What runs and waits in all processes, whoever's it is. So it is for the operator alone. */
export class ActiveQueries {
  constructor(
    private readonly client: Queryable,
    private readonly jobs: Jobs,
  ) {}

  /** With `all`, it has every waiting job, and not only each caller's first ones. */
  async list(all = false): Promise<Activity> {
    const [sync, jobs] = await Promise.all([this.readSync(), this.readJobs(all)]);
    const queries = [...sync, ...jobs.queries].sort(
      (a, b) =>
        a.caller.localeCompare(b.caller) ||
        Number(a.state === 'waiting') - Number(b.state === 'waiting') ||
        b.seconds - a.seconds,
    );
    return { queries, unlisted: jobs.unlisted };
  }

  /** Resolves when the query has ended. Its caller is told who ended it. */
  async abort(id: string): Promise<void> {
    const job = await this.jobs.load(id);
    const isAborted = job
      ? await this.jobs.abort(job, ENDED_BY_OPERATOR)
      : await this.abortSync(id);
    if (!isAborted)
      throw new ArchiveError(
        'not-found',
        `No query ${quoted(id)} runs or waits. It may have ended by itself.`,
      );
  }

  private async abortSync(id: string): Promise<boolean> {
    const find = async (): Promise<Report | undefined> =>
      (await this.readReports()).find(({ queries }) => queries.some((query) => query.id === id));
    const report = await find();
    if (!report) return false;
    await this.client.query(
      'UPDATE almagest.processes SET to_abort = array_append(to_abort, $2) WHERE id = $1',
      [report.process, id],
    );
    const deadline = performance.now() + 1000 * ABORT_SECONDS;
    do {
      await sleep(200);
      if (!(await find())) return true;
    } while (performance.now() < deadline);
    throw new ArchiveError(
      'unavailable',
      `The API that has the query has not ended it within ${ABORT_SECONDS} s. It may be frozen.`,
    );
  }

  private async readReports(): Promise<Report[]> {
    const { rows } = await this.client.query<Report>(
      `SELECT id AS process, extract(epoch FROM now() - seen_at)::float8 AS age, queries
       FROM almagest.processes WHERE ${IS_PRESENT}`,
    );
    return rows;
  }

  private async readSync(): Promise<ActiveQuery[]> {
    return (await this.readReports()).flatMap(({ age, queries }) =>
      queries.map(({ quotaKey, ...query }) => ({
        ...query,
        caller: quotaKey,
        seconds: query.seconds + age,
      })),
    );
  }

  private async readJobs(all: boolean): Promise<Activity> {
    const { rows } = await this.client.query<{ query: ActiveQuery; total: number }>(
      `SELECT total, json_build_object(
         'id', id, 'kind', 'job', 'caller', account,
         'state', CASE phase WHEN 'QUEUED' THEN 'waiting' ELSE 'running' END,
         'seconds', greatest(0, extract(epoch FROM now() - coalesce(started_at, queued_at, created_at))),
         'text', left(coalesce(${QUERY_TEXT}, ''), ${SHOWN_CHARACTERS})) AS query
       FROM (
         SELECT id, total FROM (
           SELECT id, phase, count(*) OVER ()::int4 AS total,
             row_number() OVER (PARTITION BY account, phase ORDER BY queued_at) AS turn
           FROM almagest.jobs WHERE phase IN ('QUEUED', 'EXECUTING') AND destroy_at > now()) AS active
         WHERE $1 OR phase = 'EXECUTING' OR turn <= ${MAX_WAITING_LISTED}
         ORDER BY phase = 'QUEUED', turn LIMIT $2) AS listed
       JOIN almagest.jobs USING (id)`,
      [all, all ? null : MAX_JOBS_LISTED],
    );
    return {
      queries: rows.map(({ query }) => query),
      unlisted: (rows[0]?.total ?? 0) - rows.length,
    };
  }
}
