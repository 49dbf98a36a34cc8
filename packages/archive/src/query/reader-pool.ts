import type { RowBatch } from '@almagest/formats';
import { Pool, type Client, type PoolClient } from 'pg';
import { CONNECT_MILLISECONDS } from '../database/database';
import { logOutage } from '../log';
import { CopyOut } from './copy-out';
import { EndedByOperator, isOperatorsDoing } from './operator-ending';
import type { ReaderSession } from './reader-session';

/** Statements that are sent with BEGIN, and can change the SELECT that follows them. */
export interface Opening {
  readonly sql: string;
  /** Gets the row of their last statement, and gives the SELECT to run instead, if there is one. */
  readonly revise: (client: PoolClient, row: unknown) => Promise<string | undefined>;
}

export interface CopyOptions {
  readonly signal: AbortSignal;
  readonly seconds: number;
  readonly opening?: Opening;
  /** Creates temporary tables for the query, which go when it ends. */
  readonly prepare?: ((client: PoolClient) => Promise<void>) | undefined;
}

/** Connections as the reader role, on which every transaction is read-only. */
export class ReaderPool {
  private readonly pool: Pool;

  constructor(
    private readonly url: string,
    private readonly session: ReaderSession,
    size: number,
    connectMilliseconds = CONNECT_MILLISECONDS,
  ) {
    this.pool = new Pool({
      ...session.loginAt(url),
      max: size,
      connectionTimeoutMillis: connectMilliseconds,
      idleTimeoutMillis: 60_000,
    });
    this.pool.on('error', (error) => logOutage('connected to PostgreSQL', error));
    // The query that is running reports it.
    this.pool.on('connect', (client) => client.on('error', () => undefined));
  }

  /** The packed rows of a SELECT. Aborting, or leaving early, cancels it in PostgreSQL. */
  async *copyOut(
    select: string,
    { signal, seconds, opening, prepare }: CopyOptions,
  ): AsyncGenerator<RowBatch> {
    const client = await this.pool.connect();
    let finished = false;
    const onAbort = (): void => hangUp(client);
    signal.addEventListener('abort', onAbort);
    try {
      signal.throwIfAborted();
      const begin = await this.session.beginSql(client, { seconds, writable: !!prepare });
      // Several statements give a list of results.
      const results = [await client.query(`${begin}; ${opening?.sql ?? ''}`)].flat();
      const revised = await opening?.revise(client, results.at(-1)?.rows[0]);
      if (prepare) {
        await prepare(client);
        await client.query('SET TRANSACTION READ ONLY');
      }
      yield* client.query(new CopyOut(revised ?? select, 'ROLLBACK')).batches();
      finished = true;
    } catch (error) {
      const isServerRunning = (): Promise<boolean> =>
        this.session.isServerRunning(this.url, client);
      throw (await isOperatorsDoing(error, isServerRunning)) ? new EndedByOperator() : error;
    } finally {
      signal.removeEventListener('abort', onAbort);
      if (!finished) hangUp(client);
      client.release(!finished || signal.aborted);
    }
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}

/** PostgreSQL notices the closed socket and ends the statement. PgBouncer closes its own in turn. */
function hangUp(client: PoolClient): void {
  (client as unknown as Client).connection.stream.destroy();
}
