import { binsOver, decadesIn } from './steps';

it('gives each year a bin of its own, centred on it', () => {
  expect(binsOver([1990.7, 2025.3], true)).toEqual({ start: 1990.5, width: 1, count: 35 });
  expect(binsOver([0, 72], false)).toEqual({ start: 0, width: 2, count: 36 });
});

it('labels only powers of ten on a long log scale', () => {
  expect(decadesIn([-1.2, 8.9], 5)).toEqual([0.1, 10, 1000, 1e5, 1e7]);
  expect(decadesIn([0.2, 1.5], 5)).toBeUndefined();
});
