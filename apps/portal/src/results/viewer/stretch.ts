import type { Cuts } from './cuts';

/** Each takes a value's place between the cuts, from 0 to 1, to its brightness. They have astropy's constants. */
export const STRETCHES = {
  linear: (share: number): number => share,
  sqrt: Math.sqrt,
  log: (share: number): number => Math.log(1000 * share + 1) / Math.log(1001),
  asinh: (share: number): number => Math.asinh(10 * share) / Math.asinh(10),
};

export type Stretch = keyof typeof STRETCHES;

/** A dark blue, so that a blank pixel is not taken for a faint one. */
const BLANK = [24, 35, 60, 255];
/** The logarithm is so steep at first that fewer levels would skip greys. */
const LEVELS = 65_536;

/** Red, green, blue and opacity for each value. */
export function shade(
  values: Float32Array,
  [low, high]: Cuts,
  stretch: Stretch,
): Uint8ClampedArray<ArrayBuffer> {
  const greys = Uint8ClampedArray.from(
    { length: LEVELS + 1 },
    (_, level) => 255 * STRETCHES[stretch](level / LEVELS),
  );
  const colours = new Uint8ClampedArray(4 * values.length).fill(255);
  for (let index = 0; index < values.length; index++) {
    const share = ((values[index] ?? NaN) - low) / (high - low);
    const grey = greys[Math.round(LEVELS * Math.min(1, Math.max(0, share)))];
    if (grey === undefined) colours.set(BLANK, 4 * index);
    else colours[4 * index] = colours[4 * index + 1] = colours[4 * index + 2] = grey;
  }
  return colours;
}
