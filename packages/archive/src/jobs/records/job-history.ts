import { In, type Repository } from 'typeorm';
import type { Job } from './job';

/** Whole jobs are read this many at a time, since each may hold a query of a megabyte. */
const BATCH_SIZE = 25;

const MAX_SEARCH_SECONDS = 10;

/** PostgreSQL cannot read JSON that has a NUL or half of a surrogate pair, and a bad query may have them. */
export const QUERY_TEXT = String.raw`regexp_replace(parameters::text, '\\u(0000|d[89a-f]..)', '\\u0020', 'g')::json ->> 'query'`;

const MATCHING = `
  FROM almagest.jobs
  WHERE (owner = $1 OR visitor = $2) AND destroy_at > $3 AND created_at <= $4
    AND (cardinality($5::text[]) = 0 OR phase = ANY ($5))
    AND (cardinality($6::text[]) = 0 OR concat(run_id, ' ', ${QUERY_TEXT}) ILIKE ALL ($6))`;

/** Which jobs to find. */
export interface JobSearch {
  /** A user's jobs, and those that a browser started without signing in. */
  readonly owner: string | undefined;
  readonly visitor: string | undefined;
  /** Each must be in the job's name or in its query. */
  readonly words: readonly string[];
  /** Without any, all phases. */
  readonly phases: readonly string[];
  /** Leaves out the jobs that were created later. */
  readonly upTo: Date | undefined;
}

/** Searches a caller's jobs, however many there are. */
export class JobHistory {
  constructor(private readonly table: Repository<Job>) {}

  async count(search: JobSearch): Promise<number> {
    const [found] = await this.select<{ count: number }>(`count(*)::int4 ${MATCHING}`, search);
    return found?.count ?? 0;
  }

  /** The newest first. */
  async *find(search: JobSearch, skip: number, take: number): AsyncGenerator<Job> {
    const sql = `id ${MATCHING} ORDER BY created_at DESC, id OFFSET $7 LIMIT $8`;
    const ids = (await this.select<{ id: string }>(sql, search, skip, take)).map(({ id }) => id);
    while (ids.length > 0)
      yield* await this.table.find({
        where: { id: In(ids.splice(0, BATCH_SIZE)) },
        order: { createdAt: 'DESC', id: 'ASC' },
      });
  }

  private select<Row>(sql: string, search: JobSearch, ...more: number[]): Promise<Row[]> {
    const { owner, visitor, words, phases, upTo = 'infinity' } = search;
    const patterns = words.map(
      (word) => `%${word.replace(/[%_\\]/g, '\\$&').replaceAll('\0', ' ')}%`,
    );
    const values = [owner, visitor, new Date(), upTo, phases, patterns, ...more];
    return this.table.manager.transaction(async (manager) => {
      await manager.query(`SET LOCAL statement_timeout = '${MAX_SEARCH_SECONDS}s'`);
      return manager.query<Row[]>(`SELECT ${sql}`, values);
    });
  }
}
