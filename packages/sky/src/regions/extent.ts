import type { PlanePoint } from '../wcs/plane';

/** Consecutive pixels of an axis. The first of the image is 1. */
export type PixelRange = readonly [first: number, last: number];

/** A box of pixels, by its ranges along x and y. */
export type PixelBox = readonly [x: PixelRange, y: PixelRange];

/** In pixels. A region that only grazes a pixel by this much does not take it, so rounding adds none. */
const GRAZE = 1e-3;

const AXES = [0, 1] as const;

/** Gathers places on an image, and gives the box of whole pixels around them. */
export class Extent {
  private readonly least: [number, number] = [Infinity, Infinity];
  private readonly most: [number, number] = [-Infinity, -Infinity];

  constructor(private readonly size: readonly [width: number, height: number]) {}

  /** Adds the part of a straight line that is on the image. */
  addLine(from: PlanePoint, to: PlanePoint): void {
    let [enter, leave] = [0, 1];
    for (const axis of AXES) {
      const [low, high] = [0.5 - from[axis], this.size[axis] + 0.5 - from[axis]];
      const step = to[axis] - from[axis];
      if (step === 0 && (low > 0 || high < 0)) return;
      if (step === 0) continue;
      enter = Math.max(enter, Math.min(low / step, high / step));
      leave = Math.min(leave, Math.max(low / step, high / step));
    }
    if (enter > leave) return;
    for (const axis of AXES) {
      const ends = [enter, leave].map((share) => from[axis] + share * (to[axis] - from[axis]));
      this.least[axis] = Math.min(this.least[axis], ...ends);
      this.most[axis] = Math.max(this.most[axis], ...ends);
    }
  }

  add(place: PlanePoint): void {
    this.addLine(place, place);
  }

  nearestOnImage(place: PlanePoint): PlanePoint {
    const along = (axis: 0 | 1): number =>
      Math.min(this.size[axis] + 0.5, Math.max(0.5, place[axis]));
    return [along(0), along(1)];
  }

  /** Whether the box could grow through a place within `margin` of the rectangle around these. */
  couldGrow(places: readonly PlanePoint[], margin: number): boolean {
    const box = this.box();
    let grows = !box;
    for (const axis of AXES) {
      const values = places.map((place) => place[axis]);
      const low = Math.max(0.5, Math.min(...values) - margin);
      const high = Math.min(this.size[axis] + 0.5, Math.max(...values) + margin);
      if (low > high) return false;
      const [first, last] = box?.[axis] ?? [NaN, NaN];
      grows ||= low < first - 0.5 - GRAZE || high > last + 0.5 + GRAZE;
    }
    return grows;
  }

  /** Undefined while nothing on the image was added. */
  box(): PixelBox | undefined {
    const rangeOf = (axis: 0 | 1): PixelRange => {
      const first = Math.min(this.size[axis], Math.round(this.least[axis] + GRAZE));
      return [first, Math.max(first, Math.round(this.most[axis] - GRAZE))];
    };
    return this.least[0] === Infinity ? undefined : [rangeOf(0), rangeOf(1)];
  }
}
