import type { Queryable } from '../database/queryable';

export interface JobStatistics {
  readonly queued: number;
  readonly executing: number;
  readonly oldestQueuedSeconds: number;
  readonly storedBytes: number;
  /** All jobs that have ever ended, by their phase and their duration's bucket; null is the open one. */
  readonly totals: readonly {
    readonly phase: string;
    readonly atMostSeconds: number | null;
    readonly jobs: number;
    readonly seconds: number;
    readonly rows: number;
    readonly bytes: number;
  }[];
}

/** Of the whole installation, so that workers need no port of their own. */
export async function readJobStatistics(client: Queryable): Promise<JobStatistics | undefined> {
  const { rows } = await client.query<JobStatistics>(`
    SELECT count(*) FILTER (WHERE phase = 'QUEUED')::int4 AS queued, count(*) FILTER (WHERE phase = 'EXECUTING')::int4 AS executing,
      coalesce(extract(epoch FROM now() - min(queued_at) FILTER (WHERE phase = 'QUEUED')), 0)::float8 AS "oldestQueuedSeconds",
      (SELECT coalesce(sum(stored_bytes), 0) FROM almagest.usage) AS "storedBytes",
      (SELECT coalesce(json_agg(t), '[]') FROM (
        SELECT phase, nullif(at_most_seconds, 'Infinity') AS "atMostSeconds", jobs, seconds, rows, bytes FROM almagest.job_totals) AS t) AS totals
    FROM almagest.jobs WHERE phase IN ('QUEUED', 'EXECUTING')`);
  return rows[0];
}
