// Boxes of an array that has any number of axes. In FITS, the first axis varies fastest.

/** Consecutive pixels along an axis, or consecutive bytes. The first of all is 0. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

/** A box of pixels: a span for each axis. */
export type Section = readonly Span[];

export function wholeOf(axes: readonly number[]): Section {
  return axes.map((length) => ({ start: 0, length }));
}

export function pixelCount(section: Section): number {
  return section.reduce((count, { length }) => count * length, 1);
}

export function overlapOf(a: Section, b: Section): Section {
  return a.map((span, axis) => {
    const other = b[axis] ?? span;
    const start = Math.max(span.start, other.start);
    const end = Math.min(span.start + span.length, other.start + other.length);
    return { start, length: end - start };
  });
}

/** How many of a section's pixels come before this one. */
export function offsetIn(section: Section, pixel: readonly number[]): number {
  return section.reduceRight(
    (offset, { start, length }, axis) => offset * length + (pixel[axis] ?? 0) - start,
    0,
  );
}

/** In the order of the file. Along the first `skippedAxes` axes, only the first pixel is given. */
export function* pixelsOf(section: Section, skippedAxes = 0): Generator<number[]> {
  const spans = section.map((span, axis) => (axis < skippedAxes ? { ...span, length: 1 } : span));
  for (let index = 0, count = pixelCount(spans); index < count; index++) {
    let rest = index;
    yield spans.map(({ start, length }) => {
      const step = rest % length;
      rest = (rest - step) / length;
      return start + step;
    });
  }
}

/**
 * Parts a section into slabs of at most `maxPixels`, whose pixels follow each other in the order of
 * the file. Where it can, a slab ends where a tile of the given shape ends.
 */
export function* slabsOf(
  section: Section,
  maxPixels: number,
  tileShape: readonly number[] = [],
): Generator<Section> {
  const axis = section.findLastIndex((_, axis) => pixelCount(section.slice(0, axis)) <= maxPixels);
  const inner = section.slice(0, axis);
  const { start: first = 0, length = 0 } = section[axis] ?? {};
  const [thickness, step] = [Math.floor(maxPixels / pixelCount(inner)), tileShape[axis] ?? 1];
  for (const pixel of pixelsOf(section.slice(axis + 1))) {
    const outer = pixel.map((start) => ({ start, length: 1 }));
    for (let start = first; start < first + length;) {
      const tileEnd = step * Math.floor((start + thickness) / step);
      const end = Math.min(first + length, tileEnd > start ? tileEnd : start + thickness);
      yield [...inner, { start, length: end - start }, ...outer];
      start = end;
    }
  }
}
