import { ArchiveError } from '@almagest/archive';
import { Client } from 'pg';

const CONNECT_MILLISECONDS = 10_000;

/** A plain connection. Unlike opening an archive, it migrates nothing, so it suits a database of any version. */
export async function withConnection<Result>(
  url: string,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const client = new Client({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_MILLISECONDS,
    keepAlive: true,
  });
  // A lost connection fails the next query. Unheard, this event would end the process first.
  client.on('error', () => undefined);
  await client.connect().catch((error: unknown) => {
    const { message, code = '' } = error as NodeJS.ErrnoException;
    throw new ArchiveError(
      'unavailable',
      `Cannot connect to PostgreSQL at ${client.host}:${client.port}: ${message || code}. Check DATABASE_URL.`,
    );
  });
  try {
    // The connection waits for as long as a dump or a restore takes.
    await client.query(`SET statement_timeout = 0; SET idle_session_timeout = 0;
      SET idle_in_transaction_session_timeout = 0`);
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function hasTable(client: Client, sqlName: string): Promise<boolean> {
  return (await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [sqlName])).rowCount === 1;
}

export async function serverVersion(client: Client): Promise<number> {
  const { rows } = await client.query<{ major: number }>(
    "SELECT current_setting('server_version_num')::int4 / 10000 AS major",
  );
  return rows[0]?.major ?? 0;
}

/** For the column `nspname`: the schemas that are not PostgreSQL's own. */
export const IS_USERS_SCHEMA = "nspname !~ '^pg_' AND nspname <> 'information_schema'";

const PAGE_SIZE = 500;

/** The rows of a SELECT that has a unique text column `id`, read a page at a time. */
export async function* pagedRows<Row extends { id: string }>(
  client: Client,
  select: string,
): AsyncGenerator<Row> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const page: Row[] = (
      await client.query<Row>(
        `SELECT * FROM (${select}) AS found WHERE id > $1 ORDER BY id LIMIT ${PAGE_SIZE}`,
        [after],
      )
    ).rows;
    yield* page;
    after = page.at(PAGE_SIZE - 1)?.id;
  }
}
