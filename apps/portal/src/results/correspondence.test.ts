import { placesIn, sameRowsIn, shapeOf } from './correspondence';

const shape = (names: string, rest: string) =>
  shapeOf({
    query: `SELECT ${names} ${rest}`,
    columns: names.split(', ').map((name) => ({ name })),
  });

it('matches columns by name when the same table is searched again', () => {
  const earlier = shape('name, ra, type', 'FROM messier');
  const later = shape('target, ra, name', 'from TAP_UPLOAD.targets u join Messier t on 1 = 1');
  expect([...(placesIn(later, earlier) ?? [])]).toEqual([
    [0, 2],
    [1, 1],
  ]);
  expect(placesIn(shape('name, ra, type', 'FROM ngc'), earlier)).toBeUndefined();
  expect(placesIn(shape('type, n', 'FROM messier GROUP BY 1'), earlier)).toBeUndefined();
});

it('finds selected rows by their values, but not one that has an unselected twin', () => {
  const later = [3, 3, 2, 1].map((value, index) => [`file ${index}`, value]);
  expect(sameRowsIn(later, [[1], [2], [3], [3]], new Set([0, 2]), new Map([[0, 1]]))).toEqual([3]);
});
