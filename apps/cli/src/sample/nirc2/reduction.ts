import type { Frame } from './frames';
import { expose, SIZE, type Pixels } from './pixels';

/** The most calibrations of one kind that go into a product. */
const MOST_COMBINED = 10;

/** A frame, and the calibrations of its own night that make its product. */
export interface Reduction {
  readonly frame: Frame;
  readonly darks: readonly Frame[];
  readonly lampOn: readonly Frame[];
  readonly lampOff: readonly Frame[];
}

/** One for each frame of the targets that are reduced, if its night has all that it needs. */
export function reductionsOf(night: readonly Frame[]): Reduction[] {
  return night
    .filter(({ target }) => target?.isReduced)
    .map((frame) => {
      const nearest = (kind: Frame['kind'], settings: readonly (keyof Frame)[]): Frame[] =>
        night
          .filter(
            (other) => other.kind === kind && settings.every((key) => other[key] === frame[key]),
          )
          .sort((a, b) => Math.abs(a.time - frame.time) - Math.abs(b.time - frame.time))
          .slice(0, MOST_COMBINED);
      return {
        frame,
        darks: nearest('dark', ['size', 'integration', 'coadds']),
        lampOn: nearest('flatlamp', ['size', 'camera', 'filter']),
        lampOff: nearest('flatlampoff', ['size', 'camera', 'filter']),
      };
    })
    .filter(({ darks, lampOn, lampOff }) => [darks, lampOn, lampOff].every((all) => all.length));
}

/** (frame - dark) / flat, where the flat is lamp on minus lamp off, scaled to a mean of 1. */
export function reducedPixels({ frame, darks, lampOn, lampOff }: Reduction): Pixels {
  const flat = minus(meanOf(lampOn), meanOf(lampOff));
  const level = flat.reduce((sum, value) => sum + value) / flat.length;
  return minus(expose(frame), meanOf(darks)).map(
    (value, cell) => (value * level) / (flat[cell] ?? level),
  );
}

function minus(pixels: Pixels, other: Pixels): Pixels {
  return pixels.map((value, cell) => value - (other[cell] ?? 0));
}

function meanOf(frames: readonly Frame[]): Pixels {
  const images = frames.map(expose);
  return new Float64Array(SIZE * SIZE).map(
    (_, cell) => images.reduce((sum, image) => sum + (image[cell] ?? 0), 0) / images.length,
  );
}
