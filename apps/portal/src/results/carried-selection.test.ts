import { sameRowsIn } from './carried-selection';

it('finds selected rows by their values, but not one that has an unselected twin', () => {
  const later = [3, 3, 2, 1].map((value, index) => [value, `file ${index}`]);
  expect(sameRowsIn(later, [[1], [2], [3], [3]], new Set([0, 2]))).toEqual([3]);
});
