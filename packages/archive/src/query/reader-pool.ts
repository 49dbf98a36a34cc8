import type { RowBatch } from '@almagest/formats';
import { Pool, type Client, type PoolClient } from 'pg';
import { CONNECT_MILLISECONDS } from '../database/database';
import type { ReaderRole } from '../database/reader-role';
import { logOutage } from '../log';
import { CopyOut } from './copy-out';

/** The planner overrates PL/pgSQL routines, and would spend seconds compiling. */
const SESSION_OPTIONS =
  '-c default_transaction_read_only=on -c timezone=GMT -c jit=off -c extra_float_digits=1';

/** The statement timeout that each connection has, in seconds. */
const timeouts = new WeakMap<PoolClient, number>();

interface CopyOptions {
  readonly signal: AbortSignal;
  readonly seconds: number;
  /** Creates temporary tables for the query, which go when it ends. */
  readonly prepare?: ((client: PoolClient) => Promise<void>) | undefined;
}

/** Connections as the reader role, on which every transaction is read-only. */
export class ReaderPool {
  private readonly pool: Pool;

  /** A replica has the primary as its `fallback`. */
  constructor(
    url: string,
    reader: ReaderRole,
    size: number,
    private readonly fallback?: ReaderPool,
  ) {
    const address = new URL(url);
    // Parameters win over the URL's own user, and work for a socket too.
    address.searchParams.set('user', reader.name);
    address.searchParams.set('password', reader.password);
    address.searchParams.set('options', SESSION_OPTIONS);
    address.pathname = address.pathname.length > 1 ? address.pathname : address.username;
    this.pool = new Pool({
      connectionString: address.href,
      max: size,
      connectionTimeoutMillis: fallback ? 2000 : CONNECT_MILLISECONDS,
      idleTimeoutMillis: 60_000,
    });
    this.pool.on('error', (error) => logOutage('connected to PostgreSQL', error));
    // The query that is running reports it.
    this.pool.on('connect', (client) => client.on('error', () => undefined));
  }

  /** The packed rows of a SELECT. Aborting, or leaving early, cancels it in PostgreSQL. */
  async *copyOut(
    select: string,
    { signal, seconds, prepare }: CopyOptions,
  ): AsyncGenerator<RowBatch> {
    const client = await this.connect();
    let finished = false;
    const onAbort = (): void => hangUp(client);
    signal.addEventListener('abort', onAbort);
    try {
      signal.throwIfAborted();
      await this.limitTime(client, seconds);
      if (prepare) {
        await client.query('BEGIN READ WRITE');
        await prepare(client);
        await client.query('SET TRANSACTION READ ONLY');
      }
      yield* client.query(new CopyOut(select)).batches();
      if (prepare) await client.query('ROLLBACK');
      finished = true;
    } finally {
      signal.removeEventListener('abort', onAbort);
      if (!finished) hangUp(client);
      client.release(!finished || signal.aborted);
    }
  }

  async ping(): Promise<void> {
    await this.pool.query('SELECT FROM tap_schema.tables LIMIT 1');
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private async connect(): Promise<PoolClient> {
    try {
      return await this.pool.connect();
    } catch (error) {
      if (!this.fallback) throw error;
      logOutage('connecting to the replica', error);
      return this.fallback.connect();
    }
  }

  /** The caller's own deadline comes first; this one holds if that process freezes. */
  private async limitTime(client: PoolClient, seconds: number): Promise<void> {
    const current = timeouts.get(client);
    // A server on Windows cannot watch its sockets, and has only the timeout.
    if (current === undefined)
      await client.query("SET client_connection_check_interval = '200ms'").catch(() => undefined);
    if (current !== seconds) await client.query(`SET statement_timeout = ${1000 * (seconds + 1)}`);
    timeouts.set(client, seconds);
  }
}

/** PostgreSQL notices the closed socket and ends the statement. */
function hangUp(client: PoolClient): void {
  (client as unknown as Client).connection.stream.destroy();
}
