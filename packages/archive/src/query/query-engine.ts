import { AdqlError, translate, type ResultColumn, type Translation } from '@almagest/adql';
import {
  batchRows,
  firstRows,
  type Field,
  type OutgoingTable,
  type RowBatch,
} from '@almagest/formats';
import type { Catalog } from '../catalog/catalog';
import { DEFAULT_SCHEMA, storedPath, type PublishedColumn } from '../catalog/metadata';
import type { Config } from '../config/config';
import { ArchiveError, INTERNAL_FAULT, invalid } from '../errors';
import { logError } from '../log';
import { explainQueryError } from './database-errors';
import type { ReaderPool, RunOptions } from './reader-pool';
import type { QueryRequest } from './request';

/** The query runs as its batches are read. */
export interface QueryResult extends Required<OutgoingTable> {
  /** The rows read so far. */
  readonly rowCount: () => number;
}

/** The one way from ADQL to rows, for sync requests and for jobs. */
export class QueryEngine {
  constructor(
    private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly readers: ReaderPool,
  ) {}

  async run(request: QueryRequest, options: RunOptions): Promise<QueryResult> {
    const { maxRows } = request;
    const { sql, columns } = await this.translate(request);
    const rows = this.execute(sql, options);
    let count = 0;
    // DALI: MAXREC=0 asks for the columns alone, and always overflows.
    let overflowed = maxRows === 0;

    async function* batches(): AsyncGenerator<RowBatch> {
      for await (const batch of rows) {
        const kept = count + batch.count > maxRows ? firstRows(batch, maxRows - count) : batch;
        overflowed ||= kept !== batch;
        count += kept.count;
        if (kept.count > 0) yield kept;
      }
    }
    return {
      fields: columns.map(toField),
      infos: { QUERY: request.query },
      batches: batches(),
      overflowed: () => overflowed,
      rowCount: () => count,
    };
  }

  private async translate({ query, maxRows }: QueryRequest): Promise<Translation<PublishedColumn>> {
    const metadata = await this.catalog.metadata();
    const tables = metadata.tables.map((table) => ({ ...table, storedAs: storedPath(table) }));
    const { maxQueryLength: maxLength, maxNesting } = this.config;
    try {
      // One row more shows whether there were more.
      return translate(
        query,
        { tables, defaultSchema: DEFAULT_SCHEMA },
        { maxLength, maxNesting, maxRows: maxRows && maxRows + 1 },
      );
    } catch (error) {
      throw error instanceof AdqlError ? invalid(error.message) : error;
    }
  }

  private async *execute(sql: string, { signal, seconds }: RunOptions): AsyncGenerator<RowBatch> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), 1000 * seconds);
    const onAbort = (): void => deadline.abort();
    signal.addEventListener('abort', onAbort);
    try {
      signal.throwIfAborted();
      yield* batchRows(this.readers.copyOut(sql, { signal: deadline.signal, seconds }));
    } catch (error) {
      signal.throwIfAborted();
      if (deadline.signal.aborted) throw this.timeout(seconds);
      const explained = explainQueryError(error);
      if (explained instanceof ArchiveError) throw explained;
      // A writer may put the message into the result.
      logError('running a query', error);
      throw new Error(INTERNAL_FAULT, { cause: error });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
    }
  }

  private timeout(seconds: number): ArchiveError {
    const { asyncSeconds } = this.config;
    const advice =
      seconds < asyncSeconds ? ` An async job may run for up to ${asyncSeconds} s.` : '';
    return invalid(`The query ran longer than its limit of ${seconds} s.${advice}`);
  }
}

function toField({ source, ...column }: ResultColumn<PublishedColumn>): Field {
  return { ...column, arraysize: source?.arraysize, xtype: source?.xtype, utype: source?.utype };
}
