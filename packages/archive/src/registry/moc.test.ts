import fc from 'fast-check';
import { joinIntervals, type Interval } from './intervals';
import { asciiMoc } from './moc';

// A cell n of one order holds the cells 4n to 4n + 3 of the next.
it.each<[Interval[], string]>([
  [[[7, 8]], '6/7'],
  [[[12, 16]], '5/3 6/'],
  [[[3, 34]], '4/1 5/1-3 6/3 32-33'],
  [[[0, 49_152]], '0/0-11 6/'],
])('writes %j as %s', (runs, text) => {
  expect(asciiMoc(runs)).toBe(text);
});

function cellsIn(moc: string) {
  const cells: number[] = [];
  let size = 0;
  for (const [, order, first, last = first] of moc.matchAll(/(\d+)\/|(\d+)(?:-(\d+))?/g)) {
    if (order) size = 4 ** (6 - Number(order));
    else for (let n = Number(first) * size; n < (Number(last) + 1) * size; n++) cells.push(n);
  }
  return cells.sort((a, b) => a - b);
}

it('names each cell once', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(80), { size: 'large' }), (cells) => {
      const runs = joinIntervals(
        cells.map((cell) => [cell, cell + 1]),
        Infinity,
      );
      expect(cellsIn(asciiMoc(runs))).toEqual(cells.toSorted((a, b) => a - b));
    }),
    { seed: 1 },
  );
});
