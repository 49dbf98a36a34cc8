import { Readable } from 'node:stream';
import type { Row } from '@almagest/formats';
import { spellingOf } from '../../columns/names';
import { literal, type PagingKey } from '../paging-key';
import type { RemoteTable } from '../remote-table';
import type { ValueRange } from './copied-column';
import type { Search } from './search';

/** Keeps a query short enough for any service. */
const MAX_RUNS_IN_A_QUERY = 100;

/** A range of keys, and the service's rows in it. */
interface Stretch {
  readonly range: ValueRange;
  readonly rows: RemoteTable;
  readonly count: number;
}

/**
 * Fetches the rows whose keys the copy lacks. Those above its highest key are all new. Those below, such as
 * frames whose proprietary period has ended, show in the count. Returns how many of the copy's rows the service lacks.
 */
export async function fetchMissingKeys(search: Search): Promise<number> {
  const { remote, total, copied, surplus, newRows } = search;
  const key = remote.chooseKey(spellingOf(copied.column));
  const highest = await copied.highest();
  if (highest === undefined) {
    if (total > 0) await newRows.fetch(remote);
    return 0;
  }
  const rows = remote.where(`${key.written} <= ${literal(key, highest)}`);
  const older = { range: { upTo: highest }, rows, count: await rows.count() };
  const copiedCount = await copied.count();
  const growth = older.count - (copiedCount - surplus);
  // With a surplus, equal counts prove nothing: a range may have lost as many rows as it has gained.
  const doubtful = async (): Promise<RemoteTable[]> =>
    surplus > 0 ? [rows] : unequalParts(search, key, older);
  for (const part of growth === 0 ? [] : await doubtful()) await fetchLacking(search, key, part);
  const newSurplus = Math.max(0, copiedCount + newRows.count - older.count);
  if (total !== older.count)
    await newRows.fetch(remote.where(`${key.written} > ${literal(key, highest)}`));
  return newSurplus;
}

/** Halves a stretch until each part has as many rows as the copy, or no more than a page. Gives the latter. */
async function unequalParts(
  search: Search,
  key: PagingKey,
  { range, rows, count }: Stretch,
): Promise<RemoteTable[]> {
  const { copied, pager } = search;
  const copiedCount = await copied.count(range);
  if (count === copiedCount || count === 0) return [];
  if (count <= pager.pageRows || copiedCount < 2) return [rows];
  const middle = await copied.valueAt((copiedCount >> 1) - 1, range);
  if (middle === undefined) return [rows];
  // Each half keeps the conditions of the whole, so no two overlap even if the service sorts text otherwise.
  const lower = rows.where(`${key.written} <= ${literal(key, middle)}`);
  const upper = rows.where(`${key.written} > ${literal(key, middle)}`);
  const lowerCount = await lower.count();
  return [
    ...(await unequalParts(search, key, {
      range: { ...range, upTo: middle },
      rows: lower,
      count: lowerCount,
    })),
    ...(await unequalParts(search, key, {
      range: { ...range, after: middle },
      rows: upper,
      count: count - lowerCount,
    })),
  ];
}

/** Lists the keys of these rows, and fetches the rows of those that the copy lacks. */
function fetchLacking(
  { remote, copied, pager, newRows }: Search,
  key: PagingKey,
  table: RemoteTable,
): Promise<void> {
  return pager.fetch({
    table,
    key,
    keysOnly: true,
    async onPage(page) {
      const rows = (await Readable.from(page.rows()).toArray()).flat() as Row[];
      const keys = rows.map(([cell]) => String(cell ?? ''));
      const runs = runsOf(keys, await copied.lacking(keys)).map(
        ([first, last]) =>
          `${key.written} BETWEEN ${literal(key, first)} AND ${literal(key, last)}`,
      );
      while (runs.length > 0)
        await newRows.fetch(remote.where(`(${runs.splice(0, MAX_RUNS_IN_A_QUERY).join(' OR ')})`));
    },
  });
}

/** The first and the last of each unbroken run of wanted keys. */
function runsOf(keys: readonly string[], wanted: ReadonlySet<string>): [string, string][] {
  const runs: [string, string][] = [];
  let run: [string, string] | undefined;
  for (const key of keys) {
    if (!wanted.has(key)) run = undefined;
    else if (run) run[1] = key;
    else runs.push((run = [key, key]));
  }
  return runs;
}
