import { originOf } from './locate';
import { pointingWarning } from './pointing-warning';

it.each([
  [['a', 'a'], 'For “a”, the position'],
  [['a', 'b'], 'For “a” and “b”, the position'],
  [['a', 'b', 'c', 'd', 'e'], 'For “a”, “b”, “c” and 2 other targets, the position'],
])('names the targets %j', (labels, start) => expect(pointingWarning(labels)).toContain(start));

it('has no warning without such targets', () => expect(pointingWarning([])).toBeUndefined());

it('says of a pointing what it is, also where other frames lie elsewhere', () => {
  expect(originOf({ source: 'log', isPointing: true, elsewhere: { rows: 2, degrees: 2 } })).toBe(
    'from log: where the telescope pointed, which may be off the target. It has other rows of that name up to 2° away',
  );
});
