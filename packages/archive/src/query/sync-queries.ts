import { randomBytes } from 'node:crypto';
import { EndedByOperator } from './operator-ending';

/** How much of a query's text the operator is shown. */
export const SHOWN_CHARACTERS = 4000;

/** `sending`: PostgreSQL has done its part, and the caller is still reading the answer. */
export type QueryState = 'waiting' | 'running' | 'sending';

/** A query that runs while its caller waits. */
export interface SyncQuery {
  readonly id: string;
  /** A look-up is a query that the service makes to answer a request of another kind. */
  readonly kind: 'sync' | 'look-up';
  readonly quotaKey: string;
  readonly state: QueryState;
  readonly seconds: number;
  readonly text: string;
}

type Beginning = Pick<SyncQuery, 'kind' | 'quotaKey' | 'text'>;

export interface Listing {
  readonly setState: (state: QueryState) => void;
  readonly end: () => void;
}

interface Entry extends Beginning {
  state: QueryState;
  readonly began: number;
  readonly stop: AbortController;
}

/** One process's sync queries. They are noted in memory alone, so that a quick one pays nothing for it. */
export class SyncQueries {
  private readonly entries = new Map<string, Entry>();
  /** Makes the ids differ from those of other processes. */
  private readonly prefix = randomBytes(4).toString('hex');
  private begun = 0;

  /** Lists a query until its `end`. */
  begin(query: Beginning, stop: AbortController): Listing {
    const id = `${this.prefix}-${++this.begun}`;
    const entry: Entry = { ...query, state: 'waiting', began: performance.now(), stop };
    this.entries.set(id, entry);
    return { setState: (state) => (entry.state = state), end: () => this.entries.delete(id) };
  }

  /** The oldest first. */
  list(): SyncQuery[] {
    return [...this.entries].map(([id, { kind, quotaKey, state, began, text }]) => ({
      id,
      kind,
      quotaKey,
      state,
      seconds: (performance.now() - began) / 1000,
      text: text.slice(0, SHOWN_CHARACTERS),
    }));
  }

  abort(id: string): void {
    this.entries.get(id)?.stop.abort(new EndedByOperator());
  }
}
