// Which part of an image is on the screen. Pixels are counted as in FITS: the centre of the
// first is (1, 1), and y grows upwards. Points on the screen are CSS pixels from the top left.

import type { Point } from '../../canvas/picking';
import type { Size } from '../../site/use-size';

export interface Viewport {
  /** The pixel in the middle of the screen. */
  readonly centre: Point;
  /** The size of a pixel on the screen. */
  readonly scale: number;
}

/** A rectangle of an image, counted from 0, of which each `bin` × `bin` pixels give one value. */
export interface Window extends Size {
  readonly x: number;
  readonly y: number;
  readonly bin: number;
}

const LARGEST_SCALE = 64;
/** The most values along a side of the whole image's first picture, and of the sample for its cuts. */
const [OVERVIEW_SIDE, SAMPLE_SIDE] = [1024, 256];
/** A window's edges lie at multiples of this many values, so that a small pan needs no new one. */
const WINDOW_STEP = 64;

function within(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

export function fitted(image: Size, screen: Size): Viewport {
  return {
    centre: [(image.width + 1) / 2, (image.height + 1) / 2],
    scale: Math.min(screen.width / image.width, screen.height / image.height),
  };
}

export function toScreen({ centre, scale }: Viewport, screen: Size, [x, y]: Point): Point {
  return [screen.width / 2 + (x - centre[0]) * scale, screen.height / 2 - (y - centre[1]) * scale];
}

export function toImage({ centre, scale }: Viewport, screen: Size, [x, y]: Point): Point {
  return [centre[0] + (x - screen.width / 2) / scale, centre[1] - (y - screen.height / 2) / scale];
}

/** Moves the image by so much of the screen. The middle of the screen never leaves it. */
export function panned({ centre, scale }: Viewport, [right, down]: Point, image: Size): Viewport {
  return {
    centre: [
      within(centre[0] - right / scale, 1, image.width),
      within(centre[1] + down / scale, 1, image.height),
    ],
    scale,
  };
}

/** The pixel at the point `around` stays there. */
export function zoomed(
  viewport: Viewport,
  factor: number,
  image: Size,
  screen: Size,
  around: Point = [screen.width / 2, screen.height / 2],
): Viewport {
  const whole = fitted(image, screen).scale;
  const scale = within(viewport.scale * factor, whole / 2, Math.max(LARGEST_SCALE, whole));
  const scaled = { ...viewport, scale };
  const [x, y] = toScreen(scaled, screen, toImage(viewport, screen, around));
  return panned(scaled, [around[0] - x, around[1] - y], image);
}

/** Shows these pixels with some room around them, or the part of the image that is nearest to them. */
export function framing(pixels: readonly Point[], image: Size, screen: Size): Viewport {
  const [xs, ys] = [pixels.map(([x]) => x), pixels.map(([, y]) => y)];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const [bottom, top] = [Math.min(...ys), Math.max(...ys)];
  const { scale } = fitted({ width: right - left, height: top - bottom }, screen);
  return zoomed({ centre: [(left + right) / 2, (bottom + top) / 2], scale }, 0.6, image, screen);
}

function countOf({ width, height, bin }: Window): number {
  return Math.ceil(width / bin) * Math.ceil(height / bin);
}

/** The whole image, binned as far as it must be. */
export function overviewOf({ width, height }: Size, maxValues: number): Window {
  const side = Math.min(OVERVIEW_SIDE, Math.floor(Math.sqrt(maxValues)));
  return { x: 0, y: 0, width, height, bin: Math.ceil(Math.max(width, height) / side) };
}

/** Single pixels from the image's middle. */
export function sampleOf(image: Size): Window {
  const [width, height] = [Math.min(SAMPLE_SIDE, image.width), Math.min(SAMPLE_SIDE, image.height)];
  const [x, y] = [Math.floor((image.width - width) / 2), Math.floor((image.height - height) / 2)];
  return { x, y, width, height, bin: 1 };
}

/** What is on the screen, in as much detail as the screen shows. Undefined if the overview has that much. */
export function detailOf(
  viewport: Viewport,
  image: Size,
  screen: Size,
  maxValues: number,
): Window | undefined {
  const [left, top] = toImage(viewport, screen, [0, 0]);
  const [right, bottom] = toImage(viewport, screen, [screen.width, screen.height]);
  const coarsest = overviewOf(image, maxValues).bin;
  for (let bin = Math.max(1, Math.round(1 / viewport.scale)); bin < coarsest; bin++) {
    const step = WINDOW_STEP * bin;
    const startOf = (edge: number): number => Math.max(0, Math.floor((edge - 0.5) / step) * step);
    const endOf = (edge: number): number => Math.ceil((edge - 0.5) / step) * step;
    const [x, y] = [startOf(left), startOf(bottom)];
    const width = Math.min(image.width, endOf(right)) - x;
    const height = Math.min(image.height, endOf(top)) - y;
    const window = { x, y, width, height, bin };
    if (countOf(window) <= maxValues) return window;
  }
  return undefined;
}
