import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '../access/caller';
import type { Config } from '../config/config';
import type { Database } from '../database/database';
import { ArchiveError } from '../errors';
import { log, logOutage } from '../log';
import { readPlainRows } from '../query/plain-rows';
import type { QueryEngine } from '../query/query-engine';
import { readOutputFormat } from '../query/request';
import { MAX_MEASURED_ROWS, measure, type Coverage, type Selection } from './coverage';
import {
  dropOtherCoverage,
  findDue,
  mayShowHiddenRows,
  readCoverage,
  readCoverageVersion,
  saveCoverage,
  type Due,
} from './coverage-store';

/** How long after a survey's start requests still wait for it. */
const PATIENCE_SECONDS = 10;

/** Anonymous. With a quota's key, its queries take a place like anybody's, and the operator sees them listed. */
const CALLER: Caller = { quotaKey: 'registry', serviceUrl: '' };

/**
 * Keeps the stored coverage up to date. A *survey* measures the tables that have changed, one query at
 * a time and in only one process. Its queries are an anonymous caller's, with the time limit of a job.
 */
export class Surveyor {
  private readonly closing = new AbortController();
  /** While a survey runs: settles at its end, or when requests have waited long enough for it. */
  private waited: Promise<unknown> | undefined;

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly engine: QueryEngine,
  ) {}

  /** Starts a survey, and waits for it if it is short. */
  async catchUp(selections: readonly Selection[]): Promise<void> {
    // A survey that is under way may have begun before the latest change.
    await this.waited;
    await (this.waited ??= this.start(selections));
  }

  /** A text that changes whenever anything is measured. */
  version(): Promise<string> {
    return readCoverageVersion(this.database.pool);
  }

  /** The latest coverage of each selection that has one, by its name. */
  async coverageOf(selections: readonly Selection[]): Promise<Map<string, Coverage>> {
    const stored = await readCoverage(this.database.pool);
    const usable = new Map<string, Coverage>();
    for (const selection of selections) {
      const measured = stored.get(selection.name);
      if (measured && !mayShowHiddenRows(measured, selection))
        usable.set(selection.name, measured.coverage);
    }
    return usable;
  }

  /** Cancels the survey that is under way. */
  close(): void {
    this.closing.abort();
  }

  private start(selections: readonly Selection[]): Promise<unknown> {
    const ended = this.survey(selections)
      .catch((error: unknown) => this.report(error))
      .finally(() => (this.waited = undefined));
    const seconds = Math.min(PATIENCE_SECONDS, this.config.syncSeconds / 4);
    return Promise.race([ended, sleep(1000 * seconds, undefined, { ref: false })]);
  }

  private async survey(selections: readonly Selection[]): Promise<void> {
    const { pool } = this.database;
    if ((await findDue(pool, selections)).length === 0) return;
    const client = await pool.connect();
    try {
      const lock = await client.query(
        "SELECT WHERE pg_try_advisory_lock(hashtext('almagest survey'))",
      );
      if (!lock.rowCount) return;
      await dropOtherCoverage(client, selections);
      // Asked again, since another process may have just ended a survey.
      const due = await findDue(client, selections);
      for (const next of due.sort((a, b) => sizeOf(a) - sizeOf(b))) {
        this.closing.signal.throwIfAborted();
        const began = performance.now();
        await this.measureIfPossible(next.selection)
          .then((coverage) =>
            saveCoverage(client, next, coverage, (performance.now() - began) / 1000),
          )
          // The next survey tries again, and one table's trouble must not hold up the others.
          .catch((error: unknown) => this.report(error));
      }
    } finally {
      // The lock ends with the connection, which may close a moment too late for the next survey.
      await client.query('SELECT pg_advisory_unlock_all()').finally(() => client.release(true));
    }
  }

  /** Gives nothing if the queries themselves fail, as at their time limit. It throws for an outage. */
  private async measureIfPossible(selection: Selection): Promise<Coverage | undefined> {
    try {
      return await measure(selection, (query) => this.read(query));
    } catch (error) {
      if (!(error instanceof ArchiveError) || error.kind === 'unavailable') throw error;
      log('warn', 'The coverage of a table could not be measured', {
        table: selection.table,
        error: error.message,
      });
      return undefined;
    }
  }

  private read(query: string): Promise<unknown[][]> {
    const request = { query, maxRows: MAX_MEASURED_ROWS, uploads: [], namesAsIds: false };
    return this.engine.run(
      { ...request, ...readOutputFormat('json') },
      {
        caller: CALLER,
        seconds: this.config.asyncSeconds,
        signal: this.closing.signal,
      },
      (result) => readPlainRows(result, result.admitBytes, this.config),
    );
  }

  private report(error: unknown): void {
    if (!this.closing.signal.aborted) logOutage('measuring coverage', error);
  }
}

/** Small tables go first, so that a large one does not keep their records waiting. */
function sizeOf({ selection }: Due): number {
  return selection.sources.reduce((sum, { rowCount = 0 }) => sum + rowCount, 0);
}
