import { isDeepStrictEqual } from 'node:util';
import type { RowBatch } from '@almagest/formats';
import { DatabaseError } from 'pg';
import type { Caller } from '../access/caller';
import type { Catalog } from '../access/catalog';
import { Clearance, StaleCatalog } from '../access/clearance';
import { termsOf, type Terms } from '../catalog/terms';
import type { Config } from '../config/config';
import type { Database } from '../database/database';
import { ArchiveError, INTERNAL_FAULT, invalid } from '../errors';
import { logError } from '../log';
import { explainQueryError } from './database-errors';
import type { Opening, ReaderPool } from './reader-pool';
import type { ReplicaPool } from './replica-pool';
import type { QueryRequest } from './request';
import type { Statement, TranslationTask } from './translation';
import { Translator } from './translator';
import type { UploadSet } from './uploads/upload-set';

export interface QueryTask {
  readonly request: Pick<QueryRequest, 'query' | 'maxRows'>;
  readonly caller: Caller;
  readonly uploads: UploadSet;
  readonly signal: AbortSignal;
  readonly seconds: number;
}

export interface StartedQuery extends Pick<Statement, 'fields' | 'links' | 'tables'> {
  readonly terms: Terms;
  /** PostgreSQL gets the query when the first batch is asked for. */
  readonly rows: AsyncGenerator<RowBatch>;
}

/** A statement that reads only public rows, and what it was made from. */
interface Translated {
  readonly source: TranslationTask;
  readonly statement: Statement;
}

const MAX_TRIES = 3;

/** PostgreSQL's codes for a table, a schema and a column that do not exist. */
const MISSING_NAMES = ['42P01', '3F000', '42703'];

/** Translates a caller's query and has PostgreSQL run it. */
export class QueryStarter {
  private readonly translator: Translator;

  constructor(
    private readonly config: Config,
    private readonly database: Pick<Database, 'pool'>,
    private readonly catalog: Catalog,
    private readonly readers: {
      readonly primary: ReaderPool;
      readonly replica: ReplicaPool | undefined;
    },
  ) {
    this.translator = new Translator(config);
  }

  async start(task: QueryTask): Promise<StartedQuery> {
    const translated = await this.translate(task);
    const { fields, links, tables, reads } = translated.statement;
    const { site } = await this.catalog.visibleTo(task.caller);
    const rows = explained(this.run(task, translated), task.signal);
    return { fields, links, tables, terms: termsOf(site, reads), rows };
  }

  /** If a table has changed since the catalog was read, the query is translated again before it runs. */
  private async *run(task: QueryTask, first: Translated): AsyncGenerator<RowBatch> {
    const { primary, replica } = this.readers;
    // A replica cannot hold an upload's temporary table, and its TAP_SCHEMA may be out of date.
    const needsPrimary =
      task.uploads.tables.length > 0 ||
      first.statement.reads.some(({ schema }) => schema === 'TAP_SCHEMA');
    let readers = (needsPrimary ? undefined : replica) ?? primary;
    let translated = first;
    for (let tries = 1; ; tries++) {
      try {
        yield* this.runOn(readers, task, translated);
        return;
      } catch (error) {
        if (!isStale(error)) throw error;
        if (tries === MAX_TRIES) throw error instanceof StaleCatalog ? tableChanged() : error;
      }
      this.catalog.distrust();
      // It may be the replica that is behind.
      readers = primary;
      translated = await this.translate(task);
      if (!isDeepStrictEqual(translated.statement.fields, first.statement.fields))
        throw tableChanged();
    }
  }

  private runOn(
    readers: ReaderPool | ReplicaPool,
    { caller, uploads, signal, seconds }: QueryTask,
    { statement, source }: Translated,
  ): AsyncGenerator<RowBatch> {
    const primary = readers === this.readers.replica ? this.database.pool : undefined;
    const clearance = new Clearance(statement.reads, caller, primary);
    const opening: Opening = {
      sql: clearance.sql,
      revise: async (client, row) => {
        const holdings = await clearance.read(client, row);
        if (holdings.size === 0) return undefined;
        return (await this.translator.translate({ ...source, holdings }, signal)).sql;
      },
    };
    const prepare = uploads.tables.length > 0 ? uploads.load.bind(uploads) : undefined;
    return readers.copyOut(statement.sql, { signal, seconds, opening, prepare });
  }

  private async translate({ request, caller, uploads, signal }: QueryTask): Promise<Translated> {
    const { query, maxRows } = request;
    const { maxQueryLength: maxLength, maxNesting } = this.config;
    const source = {
      query,
      caller,
      tables: (await this.catalog.visibleTo(caller)).tables,
      uploads: uploads.tables.map(({ schema, name, storedAs, columns }) => ({
        schema,
        name,
        storedAs,
        columns,
      })),
      // One row more shows whether there were more.
      options: { maxLength, maxNesting, maxRows: maxRows && maxRows + 1 },
    };
    return { source, statement: await this.translator.translate(source, signal) };
  }
}

/** PostgreSQL finds a missing table or column before it sends any row. */
function isStale(error: unknown): boolean {
  if (error instanceof StaleCatalog) return true;
  return error instanceof DatabaseError && MISSING_NAMES.includes(error.code ?? '');
}

function tableChanged(): ArchiveError {
  return invalid('A table of this query has just changed. Try again.');
}

/** A writer may put the message of a failure into the result, so each must be fit for users. */
async function* explained(
  batches: AsyncIterable<RowBatch>,
  signal: AbortSignal,
): AsyncGenerator<RowBatch> {
  try {
    yield* batches;
  } catch (error) {
    signal.throwIfAborted();
    const explanation = explainQueryError(error);
    if (explanation instanceof ArchiveError) throw explanation;
    logError('running a query', error);
    throw new Error(INTERNAL_FAULT, { cause: error });
  }
}
