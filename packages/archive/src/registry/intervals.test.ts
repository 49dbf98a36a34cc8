import fc from 'fast-check';
import { joinIntervals, type Interval } from './intervals';

const parse = (text: string) =>
  (text.match(/\S+/g) ?? []).map((pair) => pair.split('-').map(Number) as unknown as Interval);

it.each([
  ['', 3, ''],
  ['5-6 1-2 2-3', 3, '1-3 5-6'],
  ['1-9 2-3 4-5', 3, '1-9'],
  ['0-1 2-3 10-11 14-15', 3, '0-3 10-11 14-15'],
  ['0-1 2-3 10-11 14-15', 2, '0-3 10-15'],
  ['0-1 2-3 10-11 14-15', 1, '0-15'],
])('joins "%s" into at most %d', (given, limit, joined) => {
  expect(joinIntervals(parse(given), limit)).toEqual(parse(joined));
});

it('covers all that it is given, whatever the order', () => {
  const interval = fc
    .tuple(fc.nat(200), fc.nat(9))
    .map(([at, width]): Interval => [at, at + width]);
  fc.assert(
    fc.property(fc.array(interval), fc.integer({ min: 1, max: 6 }), (given, limit) => {
      const joined = joinIntervals(given, limit);
      expect(joined.length).toBeLessThanOrEqual(limit);
      expect(joinIntervals(given.toReversed(), limit)).toEqual(joined);
      for (const [start, end] of given)
        expect(joined.some(([from, to]) => from <= start && end <= to)).toBe(true);
    }),
    { seed: 1 },
  );
});
