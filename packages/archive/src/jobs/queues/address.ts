import { createHash } from 'node:crypto';
import type { RedisOptions } from 'bullmq';
import { DatabaseError } from 'pg';
import type { Queryable } from '../../database/queryable';

/** How the API and the workers reach one installation's queues. */
export interface QueueAddress {
  readonly connection: RedisOptions;
  readonly prefix: string;
}

const INSUFFICIENT_PRIVILEGE = '42501';

/**
 * A restored backup has the installation's prefix too. If it shared a queue with the original, each
 * would take the other's jobs and drop them, so the queues are also named for the database itself.
 */
export async function findQueueAddress(
  client: Queryable,
  url: string,
  installationPrefix: string,
): Promise<QueueAddress> {
  const own = 'FROM pg_database WHERE datname = current_database()';
  const { rows } = await client
    .query(`SELECT oid, (pg_control_system()).system_identifier ${own}`)
    .catch((error: unknown) => {
      // Some hosts keep the server's identifier to themselves.
      if (error instanceof DatabaseError && error.code === INSUFFICIENT_PRIVILEGE)
        return client.query(`SELECT oid ${own}`);
      throw error;
    });
  const database = createHash('sha256').update(JSON.stringify(rows)).digest('hex').slice(0, 8);
  return {
    connection: { url, retryStrategy: () => 1000 },
    prefix: `${installationPrefix}-${database}`,
  };
}
