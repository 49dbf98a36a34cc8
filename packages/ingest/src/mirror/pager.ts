import type { IncomingTable } from '@almagest/formats';
import { counted } from '../counted';
import { unusableKey, within, withoutKey, type PagingKey } from './paging-key';
import type { RemoteTable } from './remote-table';
import { TimeoutFault } from './service/faults';

/** Few enough rows that a wide table's page does not time out, and enough that a narrow table needs few pages. */
const DEFAULT_PAGE_ROWS = 20_000;
const MAX_MISMATCHES = 3;

/** After this many timeouts in a row, the size of the pages is not their cause. */
const MAX_TIMEOUTS = 3;
const SHRINKING = 4;

/** How far a copy has come. */
export interface Bookmark {
  /** The highest key that is saved. */
  readonly after?: string | undefined;
  /** Rows with a key come first, and then those without. */
  readonly stage: 'keyed' | 'unkeyed' | 'done';
}

export interface Paging {
  readonly table: RemoteTable;
  readonly key: PagingKey;
  readonly from?: Bookmark;
  /** The pages have only the key, in the service's order. */
  readonly keysOnly?: boolean;
  /** Gets each page that has all the rows of its range. The first may be empty. */
  readonly onPage: (page: IncomingTable, next: Bookmark) => Promise<void>;
}

interface PageRange {
  readonly conditions: readonly string[];
  readonly count: number;
  readonly next: Bookmark;
}

/** Fetches rows page by page, and fits the size of the pages to what the service can send. */
export class Pager {
  /** The most rows that were asked for, or that the service sends at a time. */
  private maxRows: number;
  /** The most rows that the service can send in the time that it allows. */
  private timelyRows = Infinity;

  constructor(
    pageRows: number | undefined,
    private readonly onNote: (message: string) => void,
  ) {
    this.maxRows = Math.max(1, pageRows ?? DEFAULT_PAGE_ROWS);
  }

  get pageRows(): number {
    return Math.min(this.maxRows, this.timelyRows);
  }

  async fetch(paging: Paging): Promise<void> {
    let bookmark: Bookmark = paging.from ?? { stage: 'keyed' };
    let [mismatches, timeouts] = [0, 0];
    while (bookmark.stage !== 'done') {
      const size = this.pageRows;
      const range = await this.nextRange(paging, bookmark);
      if (bookmark.stage === 'unkeyed' && range.count === 0) return;
      const outcome = await this.fetchPage(paging, range).catch((error: unknown) => {
        if (error instanceof TimeoutFault) return error;
        throw error;
      });
      if (outcome === 'whole') {
        [bookmark, mismatches, timeouts] = [range.next, 0, 0];
      } else if (outcome instanceof TimeoutFault) {
        if (++timeouts < MAX_TIMEOUTS && range.count > 1) this.shrink(outcome, range.count);
        else if (paging.table.service.turnToJobs(outcome))
          [this.timelyRows, timeouts] = [Infinity, 0];
        else throw outcome;
      } else {
        mismatches = this.pageRows < size ? 0 : mismatches + 1;
        if (mismatches === MAX_MISMATCHES) throw unusableKey(paging.key, outcome.mismatch);
      }
    }
  }

  private shrink({ message }: TimeoutFault, count: number): void {
    this.timelyRows = Math.ceil(Math.min(count, this.pageRows) / SHRINKING);
    this.onNote(`${message} Going on with pages of ${counted(this.timelyRows, 'row')}.`);
  }

  /** Passes a page on only if it has as many rows as the service counts. */
  private fetchPage(
    { table, key, keysOnly, onPage }: Paging,
    range: PageRange,
  ): Promise<'whole' | { mismatch: string }> {
    const { conditions, next } = range;
    return table.page(range, keysOnly ? key : undefined, async (page) => {
      const { rowCount = 0, lacksEnd } = page;
      // If the range has grown since it was counted, a page without an end may have been cut at that count.
      const count = lacksEnd ? await table.count(conditions) : range.count;
      if (rowCount === count) {
        await onPage(page, next);
        return 'whole';
      }
      // The service has a limit of its own, so the pages must fit under it.
      if (rowCount < count)
        this.maxRows = Math.max(1, Math.min(this.maxRows, rowCount || count >> 1));
      return {
        mismatch: `The service sends ${rowCount} of the ${count} rows where ${conditions.join(' AND ')}`,
      };
    });
  }

  private async nextRange({ table, key }: Paging, { stage, after }: Bookmark): Promise<PageRange> {
    if (stage === 'unkeyed') {
      const conditions = withoutKey(key);
      return { conditions, count: await table.count(conditions), next: { stage: 'done' } };
    }
    const { range, count } = await table.nextRange(key, after, this.pageRows);
    return {
      conditions: within(key, range),
      count,
      next: range.upTo === undefined ? { stage: 'unkeyed' } : { stage, after: range.upTo },
    };
  }
}
