import { setTimeout as sleep } from 'node:timers/promises';
import { Client, type ClientConfig } from 'pg';
import { CONNECT_MILLISECONDS } from '../database/database';
import type { Queryable } from '../database/queryable';
import { check, type Finding, type Sight } from './finding';

/** A replica is always a moment behind. It lags if it takes longer than this to catch up. */
const PATIENCE_SECONDS = 3;

interface Replay {
  /** Null on a server that is not a standby. */
  readonly bytesBehind: number | null;
  readonly lastChange: Date | null;
}

export function diagnoseReplicaLag(primary: Queryable, login: ClientConfig): Promise<Finding> {
  return check(
    'Replica lag',
    'ALMAGEST_REPLICA_URL must lead to a standby of this database.',
    async () => {
      const replica = new Client({
        ...login,
        connectionTimeoutMillis: CONNECT_MILLISECONDS,
        query_timeout: CONNECT_MILLISECONDS,
      });
      await replica.on('error', () => undefined).connect();
      return awaitReplay(primary, replica).finally(() => replica.end());
    },
  );
}

async function awaitReplay(primary: Queryable, replica: Queryable): Promise<Sight> {
  const written = await primary.query<{ position: string }>(
    'SELECT pg_current_wal_flush_lsn() AS position',
  );
  const deadline = Date.now() + 1000 * PATIENCE_SECONDS;
  for (;;) {
    const { rows } = await replica.query<Replay>(
      `SELECT CASE WHEN pg_is_in_recovery() THEN ($1::pg_lsn - pg_last_wal_replay_lsn())::float8 END AS "bytesBehind",
         pg_last_xact_replay_timestamp() AS "lastChange"`,
      [written.rows[0]?.position],
    );
    const { bytesBehind = null, lastChange } = rows[0] ?? {};
    if (bytesBehind === null) throw new Error('This server replays nothing');
    if (bytesBehind <= 0) return `it replays a change within ${PATIENCE_SECONDS} s`;
    if (Date.now() > deadline)
      return {
        warning:
          `It is ${bytesBehind} bytes behind${lastChange ? `, at a change of ${lastChange.toISOString()}` : ''}. ` +
          "The primary takes the queries on tables that were loaded since. See the replica's log, and whether its replay is paused.",
      };
    await sleep(100);
  }
}
