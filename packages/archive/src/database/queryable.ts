import type { ClientBase } from 'pg';

/** A pool, or one connection that may be inside a transaction. */
export type Queryable = Pick<ClientBase, 'query'>;
