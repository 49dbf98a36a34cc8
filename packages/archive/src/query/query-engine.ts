import { firstRows, type Field, type OutgoingTable, type RowBatch } from '@almagest/formats';
import type { Caller } from '../access/caller';
import type { Terms } from '../catalog/terms';
import type { Config } from '../config/config';
import { invalid, type ArchiveError } from '../errors';
import { Admission, usualShare } from '../fairness/admission';
import type { Incoming } from '../fairness/incoming';
import type { FileLinks } from './link-service';
import type { QueryStarter } from './query-starter';
import { readOutputFormat, requireRoomFor, type QueryRequest } from './request';
import { plainBatches, readPlainRows } from './plain-rows';
import { resultInfos } from './result-infos';
import { SyncQueries, type Listing } from './sync-queries';
import { UploadSet, type Parts } from './uploads/upload-set';
import { WideRows, withinRowLimit } from './wide-rows';

/** How many answers one caller may still be reading, beyond its share of the places. */
const SPARE_ANSWERS = 8;

export interface RunOptions {
  readonly caller: Caller;
  readonly signal: AbortSignal;
  /** The limit on reading the uploads and all the rows. */
  readonly seconds: number;
  readonly parts?: Parts;
  /** How the operator sees it listed, if it is no job's. The default is a look-up. */
  readonly kind?: 'sync' | 'look-up';
}

interface PlaceOptions extends Omit<RunOptions, 'signal'> {
  /** Ends the query, for the caller, the operator or the deadline. */
  readonly stop: AbortController;
  /** Gives the place back. */
  readonly leave?: () => void;
}

export interface ReadOptions {
  /** Cancels the query, as when the client that it is for hangs up. */
  readonly signal: AbortSignal;
  readonly maxRows?: number;
}

/** The query runs as its batches are read. */
export interface QueryResult extends OutgoingTable {
  readonly links: FileLinks | undefined;
  readonly overflowed: () => boolean;
  readonly uploadNotes: readonly string[];
  readonly terms: Terms;
  /** The public names of the tables that the query names. */
  readonly tables: readonly string[];
  /** The rows read so far. */
  readonly rowCount: () => number;
  /** Fires if the query is cancelled or runs out of time, even while nobody reads its batches. */
  readonly stopped: AbortSignal;
  /** For a use that keeps the rows: waits until the process has room for that many bytes. */
  readonly admitBytes: (bytes: number) => Promise<void>;
}

export interface PlainResult {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly unknown[])[];
}

/** The one way from ADQL to rows, for sync requests and for jobs. */
export class QueryEngine {
  readonly wideRows: WideRows;
  readonly syncQueries = new SyncQueries();
  /** A query holds a place while PostgreSQL works for it. */
  private readonly places: Admission;
  /** It counts against its caller for longer, until its result has been used. */
  private readonly answers: Admission;

  constructor(
    private readonly config: Config,
    private readonly starter: QueryStarter,
    private readonly incoming: Incoming,
  ) {
    this.wideRows = new WideRows(config);
    this.places = new Admission(config.queryConnections);
    const share = usualShare(config.queryConnections) + SPARE_ANSWERS;
    this.answers = new Admission(Infinity, {
      share,
      refusal: `Too many sync queries are running: you have reached the limit of ${share} that wait, run or are being read. Try again shortly, or run the query as a job.`,
    });
  }

  /** Hands the result to `use`. When that returns, nothing of the query is left. */
  async run<Outcome>(
    request: QueryRequest,
    options: RunOptions,
    use: (result: QueryResult) => Promise<Outcome>,
  ): Promise<Outcome> {
    const { caller, signal, kind = 'look-up' } = options;
    const { quotaKey } = caller;
    signal.throwIfAborted();
    const stop = new AbortController();
    const onAbort = (): void => stop.abort(signal.reason);
    signal.addEventListener('abort', onAbort);
    let listing: Listing | undefined;
    let endAnswer: (() => void) | undefined;
    try {
      if (quotaKey === undefined) return await this.runInPlace(request, { ...options, stop }, use);
      listing = this.syncQueries.begin({ kind, quotaKey, text: request.query }, stop);
      endAnswer = await this.answers.enter(quotaKey, stop.signal);
      const leavePlace = await this.places.enter(quotaKey, stop.signal);
      listing.setState('running');
      const leave = (): void => {
        listing?.setState('sending');
        leavePlace();
      };
      return await this.runInPlace(request, { ...options, stop, leave }, use);
    } finally {
      signal.removeEventListener('abort', onAbort);
      listing?.end();
      endAnswer?.();
    }
  }

  /** A small result as plain values, for the service's own lookups. */
  read(
    query: string,
    caller: Caller,
    { signal, maxRows = this.config.maxRows }: ReadOptions,
  ): Promise<PlainResult> {
    const options = { caller, seconds: this.config.syncSeconds, signal };
    return this.run(lookUp(query, maxRows), options, async (result) => {
      return {
        fields: result.fields,
        rows: await readPlainRows(result, result.admitBytes, this.config),
      };
    });
  }

  /** The same for a result of any size, of which only a batch is in memory. */
  readInBatches(
    query: string,
    caller: Caller,
    signal: AbortSignal,
    use: (rows: PlainResult['rows']) => void,
  ): Promise<void> {
    const options = { caller, seconds: this.config.syncSeconds, signal };
    return this.run(lookUp(query, Number.MAX_SAFE_INTEGER - 1), options, async (result) => {
      for await (const rows of plainBatches(result)) use(rows);
    });
  }

  private async runInPlace<Outcome>(
    request: QueryRequest,
    options: PlaceOptions,
    use: (result: QueryResult) => Promise<Outcome>,
  ): Promise<Outcome> {
    const { caller, seconds, stop, leave, parts = () => Promise.resolve(undefined) } = options;
    const { signal } = stop;
    const timer = setTimeout(() => stop.abort(this.timeout(seconds)), 1000 * seconds);
    const uploads = new UploadSet(this.config, this.incoming.open(caller.quotaKey));
    const claim = this.wideRows.claim(caller.quotaKey, signal);
    let rows: AsyncGenerator<RowBatch> | undefined;

    // The place is for PostgreSQL's part alone, so a slow reader cannot keep it past that.
    let leaving: Promise<unknown> | undefined;
    const leaveDatabase = (): Promise<unknown> => {
      clearTimeout(timer);
      return (leaving ??= Promise.all([rows?.return(undefined), uploads.close()]).finally(leave));
    };
    async function* thenLeave(batches: AsyncIterable<RowBatch>): AsyncGenerator<RowBatch> {
      try {
        yield* batches;
        // Rows that were ended by the signal must not pass for all of them.
        signal.throwIfAborted();
      } finally {
        await leaveDatabase();
      }
    }

    try {
      signal.throwIfAborted();
      for (const upload of request.uploads) await uploads.add(upload, parts, signal);
      const query = await this.starter.start({ request, caller, uploads, signal, seconds });
      const { fields, links, terms, tables } = query;
      rows = query.rows;
      signal.throwIfAborted();
      // A failure to leave is thrown at the end.
      signal.addEventListener('abort', () => void leaveDatabase().catch(() => undefined));
      requireRoomFor(fields.length, request.format);
      return await use({
        fields,
        infos: resultInfos(request.query, uploads.notes, terms),
        terms,
        tables,
        uploadNotes: uploads.notes,
        links,
        stopped: signal,
        admitBytes: claim.admit,
        ...upTo(request.maxRows, thenLeave(withinRowLimit(rows, this.config, claim))),
      });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      stop.abort();
      claim.release();
      await leaveDatabase();
    }
  }

  private timeout(seconds: number): ArchiveError {
    const { asyncSeconds } = this.config;
    const advice =
      seconds < asyncSeconds ? ` An async job may run for up to ${asyncSeconds} s.` : '';
    return invalid(`The query ran longer than its limit of ${seconds} s.${advice}`);
  }
}

function lookUp(query: string, maxRows: number): QueryRequest {
  return { query, maxRows, uploads: [], namesAsIds: false, ...readOutputFormat('json') };
}

function upTo(
  maxRows: number,
  rows: AsyncIterable<RowBatch>,
): Pick<QueryResult, 'batches' | 'overflowed' | 'rowCount'> {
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
  return { batches: batches(), overflowed: () => overflowed, rowCount: () => count };
}
