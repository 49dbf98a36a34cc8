import { Client, type ClientBase, type ClientConfig } from 'pg';
import type { Config } from '../config/config';
import type { ReaderRole } from '../database/reader-role';
import { temporaryFileSettings } from '../database/temporary-files';
import { ArchiveError } from '../errors';

type Settings = Readonly<Record<string, string | number>>;

const FIXED_SETTINGS: Settings = {
  timezone: 'GMT',
  // The planner overrates PL/pgSQL routines, and would spend seconds compiling.
  jit: 'off',
  extra_float_digits: 1,
  // A hash that workers share keeps its files after closing them, when `temp_file_limit` no longer counts them.
  enable_parallel_hash: 'off',
};

/** The largest value of an integer setting. */
const MAX_SETTING = 2 ** 31 - 1;

const SERVER_START = 'extract(epoch FROM pg_postmaster_start_time())::text AS start';
const ASKING_MILLISECONDS = 3000;

export interface TransactionOptions {
  /** The caller's own deadline comes first; this one holds if that process freezes. */
  readonly seconds: number;
  /** For creating temporary tables. `SET TRANSACTION READ ONLY` must follow before the query. */
  readonly writable?: boolean;
}

/**
 * How the reader role logs in, and the settings that its queries run with.
 *
 * Each transaction is given all of them. A pooler refuses settings that come with the login, and
 * may hand the next transaction to a server process that never saw an earlier SET.
 */
export class ReaderSession {
  /** The settings that depend on the server, which each connection is asked for once. */
  private readonly serverSettings = new WeakMap<ClientBase, Settings>();

  /** When the server of each connection was started. */
  private readonly serverStarts = new WeakMap<ClientBase, string>();

  constructor(
    private readonly role: ReaderRole,
    private readonly config: Pick<Config, 'maxTemporaryBytes'>,
  ) {}

  /** The reader's login at the server that the owner's URL names. */
  loginAt(url: string): ClientConfig {
    const address = new URL(url);
    // Parameters win over the URL's own user, and work for a socket too.
    address.searchParams.set('user', this.role.name);
    address.searchParams.set('password', this.role.password);
    address.searchParams.delete('options');
    address.pathname = address.pathname.length > 1 ? address.pathname : address.username;
    return { connectionString: address.href };
  }

  /**
   * The statements that open a query's transaction. They take no snapshot, and more statements may
   * be sent with them, after a semicolon.
   */
  async beginSql(client: ClientBase, { seconds, writable }: TransactionOptions): Promise<string> {
    const ofServer = this.serverSettings.get(client) ?? (await this.askServer(client));
    this.serverSettings.set(client, ofServer);
    const timeout = Math.min(MAX_SETTING, Math.ceil(1000 * (seconds + 1)));
    const settings = {
      ...FIXED_SETTINGS,
      ...ofServer,
      statement_timeout: timeout,
      idle_in_transaction_session_timeout: timeout,
    };
    return [
      `BEGIN ISOLATION LEVEL REPEATABLE READ, ${writable ? 'READ WRITE' : 'READ ONLY'}`,
      ...Object.entries(settings).map(([name, value]) => `SET LOCAL ${name} = '${value}'`),
    ].join('; ');
  }

  /** For a connection that has ended: whether its very server still lets others in. One that is shutting down does not. */
  async isServerRunning(url: string, ended: ClientBase): Promise<boolean> {
    const client = new Client({
      ...this.loginAt(url),
      connectionTimeoutMillis: ASKING_MILLISECONDS,
      query_timeout: ASKING_MILLISECONDS,
    }).on('error', () => undefined);
    try {
      await client.connect();
      const { rows } = await client.query<{ start: string }>(`SELECT ${SERVER_START}`);
      return rows[0]?.start === this.serverStarts.get(ended);
    } catch {
      return false;
    } finally {
      void client.end().catch(() => undefined);
    }
  }

  private async askServer(client: ClientBase): Promise<Settings> {
    const { rows } = await client.query<{ login: string; start: string }>(
      `SELECT session_user AS login, ${SERVER_START}`,
    );
    if (rows[0]?.login !== this.role.name)
      throw new ArchiveError(
        'unavailable',
        `Queries must run as the role ${this.role.name}, but a pooler logs in as another.`,
      );
    this.serverStarts.set(client, rows[0].start);
    // With this, closing a connection ends its statement. A server on Windows refuses it.
    const watchesSocket = await maySet(client, 'client_connection_check_interval', '200');
    const limitsFiles = await maySet(client, 'temp_file_limit', '0');
    const { temp_file_limit, max_parallel_workers } = await temporaryFileSettings(
      client,
      this.config.maxTemporaryBytes,
    );
    return {
      max_parallel_workers,
      ...(watchesSocket && { client_connection_check_interval: 200 }),
      ...(limitsFiles && { temp_file_limit }),
    };
  }
}

/** Tries a setting, for this one statement only. */
function maySet(client: ClientBase, name: string, value: string): Promise<boolean> {
  return client.query('SELECT set_config($1, $2, true)', [name, value]).then(
    () => true,
    (error: unknown) => {
      // An invalid value, or a missing right.
      if (['22023', '42501'].includes((error as { code?: string }).code ?? '')) return false;
      throw error;
    },
  );
}
