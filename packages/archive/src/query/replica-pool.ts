import type { RowBatch } from '@almagest/formats';
import { DatabaseError } from 'pg';
import { DatabaseOutage } from '../errors';
import { logOutage } from '../log';
import { explainOutage } from './database-errors';
import { EndedByOperator } from './operator-ending';
import { ReaderPool, type CopyOptions, type Opening } from './reader-pool';
import type { ReaderSession } from './reader-session';

/** How long a replica has to let a query in and begin its transaction. */
const PATIENCE_MILLISECONDS = 2000;

/** How long a replica that has failed is left alone, so that not every query waits for it. */
const REST_MILLISECONDS = 5000;

/** A replica that is behind may have replayed a load's lock on a table, and not yet its end. */
const SHORT_WAIT_FOR_LOCKS = "SET LOCAL lock_timeout = '200ms';";

/** The connections to a replica. A query that it cannot answer goes to the primary, if no row has come yet. */
export class ReplicaPool {
  private readonly replica: ReaderPool;
  private restsUntil = 0;

  constructor(
    url: string,
    session: ReaderSession,
    size: number,
    private readonly primary: ReaderPool,
  ) {
    this.replica = new ReaderPool(url, session, size, PATIENCE_MILLISECONDS);
  }

  async *copyOut(select: string, options: CopyOptions): AsyncGenerator<RowBatch> {
    if (performance.now() >= this.restsUntil && (yield* this.tryReplica(select, options))) return;
    yield* this.primary.copyOut(select, options);
  }

  close(): Promise<void> {
    return this.replica.close();
  }

  /** Ends with false if the query is left to the primary. */
  private async *tryReplica(
    select: string,
    options: CopyOptions,
  ): AsyncGenerator<RowBatch, boolean> {
    options.signal.throwIfAborted();
    const stop = new AbortController();
    const onAbort = (): void => stop.abort(options.signal.reason);
    options.signal.addEventListener('abort', onAbort);
    const timer = setTimeout(
      () => stop.abort(new Error(`No answer came within ${PATIENCE_MILLISECONDS} ms.`)),
      PATIENCE_MILLISECONDS,
    );
    const progress = { hasBegun: false, hasRows: false };
    const opening: Opening = {
      sql: SHORT_WAIT_FOR_LOCKS + (options.opening?.sql ?? ''),
      revise: async (client, row) => {
        clearTimeout(timer);
        progress.hasBegun = true;
        return options.opening?.revise(client, row);
      },
    };
    try {
      const batches = this.replica.copyOut(select, { ...options, opening, signal: stop.signal });
      for await (const batch of batches) {
        progress.hasRows = true;
        yield batch;
      }
      return true;
    } catch (error) {
      if (progress.hasRows || options.signal.aborted || error instanceof EndedByOperator)
        throw error;
      if (isFromBeingBehind(error)) return false;
      if (progress.hasBegun && !(explainOutage(error) instanceof DatabaseOutage)) throw error;
      logOutage('querying the replica', stop.signal.aborted ? stop.signal.reason : error);
      this.restsUntil = performance.now() + REST_MILLISECONDS;
      return false;
    } finally {
      clearTimeout(timer);
      options.signal.removeEventListener('abort', onAbort);
    }
  }
}

/** A lock that the replay holds, a conflict with the replay, or a name or right that it has yet to bring. */
function isFromBeingBehind(error: unknown): boolean {
  return error instanceof DatabaseError && /^(55P03|40|42|3F)/.test(error.code ?? '');
}
