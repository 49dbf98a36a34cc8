// Where an axis is divided: into the bins of a histogram, and by the ticks of a log scale.

import type { Range } from './axis';

const BINS = 36;

export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

/** Each bin of whole numbers holds equally many of them, so that no gap or peak is an artefact. */
export function binsOver([least, most]: Range, holdsIntegers: boolean): Bins {
  const even = (most - least) / BINS;
  if (!holdsIntegers) return { start: least, width: even, count: BINS };
  const [start, width] = [Math.ceil(least) - 0.5, Math.max(1, Math.round(even))];
  return { start, width, count: Math.max(0, Math.ceil((most - start) / width)) };
}

/** At most `count` powers of ten. Undefined for a short range, which needs ticks between them. */
export function decadesIn([least, most]: Range, count: number): number[] | undefined {
  if (most - least < 2) return undefined;
  const [first, last] = [Math.ceil(least), Math.floor(most)];
  const step = Math.ceil((last - first + 1) / Math.max(2, count));
  const length = Math.floor((last - first) / step) + 1;
  return Array.from({ length }, (_, index) => Number(`1e${first + index * step}`));
}
