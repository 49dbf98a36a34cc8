import type { Queryable } from '../database/queryable';
import { UsageCounter } from './usage-counter';

jest.mock('../log');

const query = jest.fn();
const written = () =>
  query.mock.lastCall[1]
    .flatMap(JSON.parse)
    .map(({ day, table, queries, rows }: Record<string, unknown>) => [day, table, queries, rows]);
let counter: UsageCounter;

beforeEach(() => {
  jest.useFakeTimers({ now: Date.parse('2025-03-31T23:59:59Z') });
  query.mockReset().mockResolvedValue({});
  counter = new UsageCounter({ query } as unknown as Queryable);
});
afterEach(() => jest.useRealTimers());

it('writes many counts at once, each under its day, and a join once for the archive', async () => {
  counter.count(['a', 'b'], { queries: 1, rows: 5 });
  counter.count(['a'], { queries: 1, rows: 7 });
  await jest.advanceTimersByTimeAsync(1500);
  counter.count([], { queries: 1 });
  await jest.advanceTimersByTimeAsync(60_000);
  expect(query).toHaveBeenCalledTimes(1);
  expect(written()).toEqual([
    ['2025-03-31', '', 2, 12],
    ['2025-03-31', 'a', 2, 12],
    ['2025-03-31', 'b', 1, 5],
    ['2025-04-01', '', 1, 0],
  ]);
});

it('keeps its counts while the database is down', async () => {
  query.mockRejectedValueOnce(new Error('down'));
  counter.count([], { queries: 1, rows: 5 });
  await jest.advanceTimersByTimeAsync(60_000);
  expect(query).toHaveBeenCalledTimes(2);
  expect(written()).toEqual([['2025-03-31', '', 1, 5]]);
});

it('writes what is left when it closes', async () => {
  counter.count([], { queries: 1 });
  await counter.close();
  expect(written()).toEqual([['2025-03-31', '', 1, 0]]);
});
