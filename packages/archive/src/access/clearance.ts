import { isDeepStrictEqual } from 'node:util';
import { quoteLiteral } from '@almagest/adql';
import { publicName, storedName, type PublishedTable } from '../catalog/metadata';
import { CONNECT_MILLISECONDS } from '../database/database';
import type { Queryable } from '../database/queryable';
import type { Caller } from './caller';
import { inHeldSchema, isSeparated, textArray } from './held/held-table';
import { hasAny, holdingsSql, type Holdings } from './held/holdings';

/** A table's embargo is not the one that the query was translated for, or a replica has missed a load of it. */
export class StaleCatalog extends Error {}

/** What the database has on one table, as the query's snapshot sees it. */
interface StoredState extends Pick<PublishedTable, 'heldIn'> {
  readonly embargo?: unknown;
  readonly held?: Holdings;
}

interface ClearanceRow {
  readonly states: readonly (StoredState | null)[];
  readonly revisions?: readonly string[];
}

/**
 * Asks the database, at the start of a query's own transaction, what the caller may see of its tables.
 * The catalog in memory will not do: it may be behind the database, or ahead of a replica.
 */
export class Clearance {
  /** For a query on a replica, `primary` is asked whether the replica has each table's last load. */
  constructor(
    private readonly tables: readonly PublishedTable[],
    private readonly caller: Caller,
    private readonly primary?: Queryable,
  ) {}

  /** The statements that must come first in the transaction. The last is a SELECT. */
  get sql(): string {
    // A load may be rewriting a table. In a snapshot taken before that has ended, it would look empty.
    const loaded = this.tables.filter(({ origin }) => origin === 'files' || origin === 'headers');
    const states = this.tables.map((table) => this.stateSql(table));
    const revisions = this.primary ? `, ${revisionsSql(this.tables)}` : '';
    return `${lockSql(loaded.map(storedName))} SELECT to_json(ARRAY[${states.join(', ')}]::json[]) AS states${revisions}`;
  }

  /**
   * Reads that SELECT's row. Throws `StaleCatalog`, or returns the held rows that the caller may see,
   * by the name of their held table.
   */
  async read(client: Queryable, row: unknown): Promise<Map<string, Holdings>> {
    const { states, revisions } = row as ClearanceRow;
    if (
      this.primary &&
      !isDeepStrictEqual(await readRevisions(this.primary, this.tables), revisions)
    )
      throw new StaleCatalog();
    const holdings = new Map<string, Holdings>();
    for (const [index, { features, heldIn }] of this.tables.entries()) {
      const state = states[index];
      if (!state || state.heldIn !== heldIn || !isDeepStrictEqual(state.embargo, features.embargo))
        throw new StaleCatalog();
      if (heldIn && state.held && hasAny(state.held)) holdings.set(heldIn, state.held);
    }
    // A copy that is retired from now on must last until the query has run.
    const copies = [...holdings.values()].flatMap((held) => held.copies);
    if (copies.length > 0)
      await client.query(lockSql(copies.map(({ name }) => inHeldSchema(name))));
    return holdings;
  }

  private stateSql(table: PublishedTable): string {
    const held = isSeparated(table) ? holdingsSql(table, this.caller) : 'NULL';
    return `(
      SELECT json_strip_nulls(json_build_object('embargo', services -> 'embargo', 'heldIn', held_in, 'held', ${held}))
      FROM tap_schema.tables WHERE table_name = ${quoteLiteral(publicName(table))})`;
  }
}

/**
 * Every load, append and new embargo rewrites its table's row in TAP_SCHEMA. The row's `xmin` names
 * the transaction that did so, and is the same on a replica that has replayed it.
 */
function revisionsSql(tables: readonly PublishedTable[]): string {
  return `ARRAY(SELECT xmin::text FROM tap_schema.tables
    WHERE table_name = ANY (${textArray(tables.map(publicName))}) ORDER BY table_name) AS revisions`;
}

async function readRevisions(
  primary: Queryable,
  tables: readonly PublishedTable[],
): Promise<readonly string[] | undefined> {
  // The query holds its place meanwhile, so this must not hang on a connection that has died in silence.
  const query = { text: `SELECT ${revisionsSql(tables)}`, query_timeout: CONNECT_MILLISECONDS };
  return (await primary.query<ClearanceRow>(query)).rows[0]?.revisions;
}

function lockSql(sqlNames: readonly string[]): string {
  return sqlNames.length > 0 ? `LOCK TABLE ${sqlNames.join(', ')} IN ACCESS SHARE MODE;` : '';
}
