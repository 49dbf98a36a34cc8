import fc from 'fast-check';
import { joined } from './rule-queries';
import { Shortlist } from './shortlist';

const SEEDED = { seed: 18, numRuns: 1500 };

it('gives each frame what sorting all candidates would, also among many ties', () => {
  const time = fc.integer({ min: 0, max: 30 });
  fc.assert(
    fc.property(
      fc.array(time, { maxLength: 150, size: 'max' }),
      fc.array(fc.tuple(time, fc.nat(150)), { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 0, max: 30 }),
      fc.integer({ min: 1, max: 5 }),
      (times, places, window, take) => {
        const all = times.map((at, index) => ({ time: at, value: String(1000 + index) }));
        // Some frames are candidates themselves.
        const frames = places.map(([at, index]) => all[2 * index] ?? { time: at, value: 'frame' });
        const list = new Shortlist(
          frames.map((frame) => frame.time),
          window,
          take,
        );
        for (const candidate of all.toSorted((a, b) => a.time - b.time)) list.offer(candidate);
        for (const frame of frames) {
          const away = (one: { time: number }) => Math.abs(one.time - frame.time);
          const near = all.filter((one) => one !== frame && away(one) <= window);
          expect(list.nearestTo(frame)).toEqual(
            near.sort((a, b) => away(a) - away(b)).slice(0, take),
          );
        }
      },
    ),
    SEEDED,
  );
});

it('keeps few of many candidates', () => {
  const list = new Shortlist([50_000], Infinity, 10);
  let kept = 0;
  for (let time = 0; time < 100_000; time++) kept += list.offer({ time, value: String(time) });
  expect(kept).toBeLessThan(70);
});

it('joins stretches of time into few that cover them all', () => {
  const stretch = fc
    .tuple(fc.nat(1000), fc.nat(20))
    .map(([from, length]) => [from, from + length] as const);
  fc.assert(
    fc.property(
      fc.array(stretch, { maxLength: 30 }),
      fc.integer({ min: 1, max: 6 }),
      (given, most) => {
        const result = joined(given, most);
        expect(result.length).toBeLessThanOrEqual(most);
        for (const [from, to] of given)
          expect(result.some(([start, end]) => start <= from && to <= end)).toBe(true);
      },
    ),
    SEEDED,
  );
  expect(
    joined(
      [
        [0, 1],
        [2, 3],
        [90, 91],
      ],
      2,
    ),
  ).toEqual([
    [0, 3],
    [90, 91],
  ]);
});
