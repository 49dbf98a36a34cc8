import { cutsOf } from './cuts';
import { toSexagesimal } from './sexagesimal';
import { shade } from './stretch';

describe('cuts', () => {
  const sky = Float32Array.from(
    { length: 900 },
    (_, i) =>
      100 +
      10 * Math.sin(i * 1.7) +
      5 * Math.sin(i * 0.37) +
      (i % 50 === 0 ? 5000 : 0) -
      (i % 170 === 3 ? 900 : 0),
  );

  it("by zscale are those of astropy's ZScaleInterval, whatever the stars and blanks", () => {
    const [low, high] = cutsOf('zscale', [Float32Array.of(NaN, ...sky, Infinity)]);
    expect(Math.abs(low - 44.95)).toBeLessThan(1);
    expect(Math.abs(high - 156.02)).toBeLessThan(1);
  });

  it('leave out a quarter of a percent at each end, or nothing', () => {
    const ramp = Float32Array.from({ length: 4000 }, (_, i) => i);
    expect(cutsOf('99.5%', [ramp])).toEqual([10, 3989]);
    expect(cutsOf('min–max', [ramp, Float32Array.of(-5, NaN)])).toEqual([-5, 3999]);
  });

  it('differ from each other for a mask, a flat image and a blank one', () => {
    const mask = Float32Array.from({ length: 500 }, (_, i) => (i === 7 ? 1 : 0));
    expect(cutsOf('zscale', [mask])).toEqual([0, 1]);
    expect(cutsOf('zscale', [Float32Array.of(3)])).toEqual([2, 4]);
    expect(cutsOf('zscale', [Float32Array.of(NaN)])).toEqual([0, 1]);
  });
});

// 255 times astropy's stretches at 0.01 and 0.25.
it.each([
  ['linear', 2.55, 63.75],
  ['sqrt', 25.5, 127.5],
  ['log', 88.5, 203.9],
  ['asinh', 8.49, 140.1],
] as const)('shades with the %s stretch', (stretch, ...between) => {
  const colours = shade(Float32Array.of(-Infinity, 101, 125, 999, NaN), [100, 200], stretch);
  for (const [index, grey] of [0, ...between, 255].entries())
    expect(Math.abs(colours[4 * index] - grey)).toBeLessThan(0.6);
  const [red, , blue] = colours.slice(16);
  expect(blue).toBeGreaterThan(red);
});

it.each([
  [238.004, 27.603, '15:52:00.960 +27:36:10.80'],
  [359.9999999, -0.0001, '00:00:00.000 -00:00:00.36'],
  [14.9999999, 9.9999999, '01:00:00.000 +10:00:00.00'],
])('writes %d, %d as %s', (ra, dec, text) => expect(toSexagesimal([ra, dec])).toBe(text));
