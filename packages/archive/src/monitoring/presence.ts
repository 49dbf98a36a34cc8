import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/queryable';
import { logOutage } from '../log';
import type { SyncQueries, SyncQuery } from '../query/sync-queries';

/** A process reports this often while it has sync queries, or its load changes. */
const BUSY_MILLISECONDS = 500;
const IDLE_MILLISECONDS = 5000;

/** A process that has missed three reports is taken for dead. */
export const IS_PRESENT = `seen_at > now() - interval '${3 * IDLE_MILLISECONDS} ms'`;

const MAX_REPORTED_QUERIES = 1000;

/** How long a process that is stopping waits for a database that does not answer. */
const LEAVING_MILLISECONDS = 1000;

export type ProcessRole = 'api' | 'worker';

/** An API or a worker. */
export interface Process {
  readonly role: ProcessRole;
  readonly host: string;
  readonly pid: number;
  /** How many sync queries or jobs it is set to run at once, and how many it runs. */
  readonly places: number;
  readonly running: number;
  /** In ISO 8601. */
  readonly startedAt: string;
}

export async function readProcesses(client: Queryable): Promise<Process[]> {
  const { rows } = await client.query<Process>(
    `SELECT role, host, pid, places, running, to_json(started_at) AS "startedAt"
     FROM almagest.processes WHERE ${IS_PRESENT} ORDER BY role, started_at`,
  );
  return rows;
}

export interface Workload {
  readonly role: ProcessRole;
  readonly places: number;
  readonly syncQueries: SyncQueries;
  readonly runningJobs: () => number;
}

/**
 * Keeps this process's row in `almagest.processes`, where the operator sees it with its sync queries.
 * The answer to each report names the queries that the operator wants aborted.
 */
export class Presence {
  private readonly id = randomBytes(8).toString('hex');
  private readonly leaving = new AbortController();
  private readonly reporting: Promise<void>;

  constructor(
    private readonly client: Queryable,
    private readonly workload: Workload,
  ) {
    this.reporting = this.keepReporting();
  }

  async leave(): Promise<void> {
    this.leaving.abort();
    await Promise.race([this.reporting, sleep(LEAVING_MILLISECONDS, undefined, { ref: false })]);
  }

  private async keepReporting(): Promise<void> {
    const { syncQueries, runningJobs } = this.workload;
    const { signal } = this.leaving;
    await this.removeRows();
    let last = { at: -Infinity, load: 0 };
    while (!signal.aborted) {
      const [queries, jobs] = [syncQueries.list(), runningJobs()];
      const now = { at: performance.now(), load: queries.length + jobs };
      if (queries.length > 0 || now.load !== last.load || now.at - last.at >= IDLE_MILLISECONDS) {
        await this.report(queries, jobs).catch((error: unknown) =>
          logOutage('reporting what this process does', error),
        );
        last = now;
      }
      await sleep(BUSY_MILLISECONDS, undefined, { signal, ref: false }).catch(() => undefined);
    }
    await this.removeRows();
  }

  private async report(queries: readonly SyncQuery[], jobs: number): Promise<void> {
    const { role, places, syncQueries } = this.workload;
    const running = jobs + queries.filter(({ state }) => state === 'running').length;
    const reported = queries.slice(0, MAX_REPORTED_QUERIES);
    const { rows } = await this.client.query<{ toAbort: string[] }>(
      `INSERT INTO almagest.processes AS p (id, role, host, pid, places, seen_at, running, queries)
       VALUES ($1, $2, $3, $4, $5, now(), $6, $7)
       ON CONFLICT (id) DO UPDATE SET seen_at = now(), running = $6, queries = $7,
         to_abort = ARRAY(SELECT unnest(p.to_abort) INTERSECT SELECT unnest($8::text[]))
       RETURNING to_abort AS "toAbort"`,
      [
        this.id,
        role,
        hostname(),
        process.pid,
        places,
        running,
        JSON.stringify(reported),
        reported.map(({ id }) => id),
      ],
    );
    for (const id of rows[0]?.toAbort ?? []) syncQueries.abort(id);
  }

  /** Its own, and those that killed processes have left. What stays is removed by the next process. */
  private async removeRows(): Promise<void> {
    await this.client
      .query(`DELETE FROM almagest.processes WHERE id = $1 OR NOT ${IS_PRESENT}`, [this.id])
      .catch(() => undefined);
  }
}
