import { sortRows } from './ordering';

it.each([
  [['-45:00:00', '-00:30:00', '+00:00:21', '+09:00:00']],
  [['-3', '9', '10.5', '1e2']],
  [['IC 1', 'm2', 'M10', 'M100']],
])('sorts the text %j by what it stands for', (sorted) => {
  const rows = [null, ...sorted.toReversed()].map((cell) => [cell]);
  const order = sortRows([...rows.keys()], rows, [{ name: 'x', type: 'text' }], {
    column: 0,
    descending: false,
  });
  expect(order.map((row) => rows[row][0])).toEqual([...sorted, null]);
});
