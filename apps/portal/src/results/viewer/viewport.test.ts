import { detailOf, fitted, framing, overviewOf, panned, toImage, zoomed } from './viewport';

const SCREEN = { width: 800, height: 600 };
const HUGE = { width: 40_000, height: 30_000 };

it('fits an image with its first pixel at the lower left', () => {
  const viewport = fitted({ width: 80, height: 60 }, SCREEN);
  expect(toImage(viewport, SCREEN, [5, 595])).toEqual([1, 1]);
  expect(toImage(viewport, SCREEN, [795, 5])).toEqual([80, 60]);
});

it('zooms around the pointer until a pixel is large', () => {
  const viewport = zoomed(fitted(HUGE, SCREEN), 1e9, HUGE, SCREEN, [200, 150]);
  expect(viewport.scale).toBe(64);
  expect(toImage(viewport, SCREEN, [200, 150])).toEqual([
    expect.closeTo(10_000.5),
    expect.closeTo(22_500.5),
  ]);
});

it('goes to a region', () => {
  // prettier-ignore
  const corners = [[100, 200], [180, 210]] as const;
  expect(framing(corners, HUGE, SCREEN)).toEqual({ centre: [140, 205], scale: 6 });
});

it('does not pan the image out of view', () => {
  expect(panned(fitted(HUGE, SCREEN), [1e6, 1e6], HUGE).centre).toEqual([1, 30_000]);
});

it('asks for no detail that the overview has', () => {
  const small = { width: 1024, height: 1024 };
  expect(detailOf({ centre: [5, 5], scale: 20 }, small, SCREEN, 4e6)).toBeUndefined();
  expect(detailOf(fitted(HUGE, SCREEN), HUGE, SCREEN, 4e6)).toBeUndefined();
  expect(overviewOf(HUGE, 1e4)).toEqual({ x: 0, y: 0, ...HUGE, bin: 400 });
});

it.each([
  [[20_000, 15_000], 10, { x: 19_904, y: 14_912, width: 192, height: 128, bin: 1 }],
  [[1, 1], 10, { x: 0, y: 0, width: 64, height: 64, bin: 1 }],
  [[40_000, 30_000], 0.25, { x: 38_144, y: 28_672, width: 1856, height: 1328, bin: 4 }],
] as const)('asks only for what is around %j at the scale %d', (centre, scale, window) => {
  expect(detailOf({ centre, scale }, HUGE, SCREEN, 4e6)).toEqual(window);
});

it('bins more where the service gives fewer values', () => {
  expect(detailOf({ centre: [5000, 5000], scale: 1 }, HUGE, SCREEN, 2e5)?.bin).toBe(2);
});
