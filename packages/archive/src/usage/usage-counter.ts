import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database/queryable';
import { logOutage } from '../log';
import { NO_USE, sumOf, WHOLE_ARCHIVE, type Counts } from './counts';
import { addTotals, type DailyTotal } from './daily-totals';

const GATHERING_MILLISECONDS = 2000;

/** How long a process that is stopping waits for a database that does not answer. */
const CLOSING_MILLISECONDS = 3000;

/** Counts what users do in memory, and adds that to the daily totals in batches. */
export class UsageCounter {
  private readonly unwritten = new Map<string, DailyTotal>();
  private timer: NodeJS.Timeout | undefined;
  private writing = Promise.resolve();
  private isClosed = false;

  constructor(private readonly client: Queryable) {}

  /** Counts once for each of the tables, by their public names, and once for the archive. */
  count(tables: readonly string[], counts: Partial<Counts>): void {
    const day = new Date().toISOString().slice(0, 10);
    for (const table of [WHOLE_ARCHIVE, ...tables]) this.keep({ ...NO_USE, ...counts, day, table });
  }

  /** Writes what is left. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.race([this.flush(), sleep(CLOSING_MILLISECONDS, undefined, { ref: false })]);
  }

  private keep(total: DailyTotal): void {
    const key = total.day + total.table;
    this.unwritten.set(key, { ...total, ...sumOf(total, this.unwritten.get(key) ?? NO_USE) });
    if (!this.isClosed)
      this.timer ??= setTimeout(() => void this.flush(), GATHERING_MILLISECONDS).unref();
  }

  /** One write at a time. What the database does not take is kept for the next. */
  private flush(): Promise<void> {
    clearTimeout(this.timer);
    return (this.writing = this.writing.then(async () => {
      this.timer = undefined;
      const totals = [...this.unwritten.values()];
      this.unwritten.clear();
      if (totals.length === 0) return;
      await addTotals(this.client, totals).catch((error: unknown) => {
        logOutage('recording the usage', error);
        for (const total of totals) this.keep(total);
      });
    }));
  }
}
