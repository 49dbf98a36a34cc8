import { csvLine } from '../../http/csv';
import type { Target } from './targets';

/** What became of a row: the name of its cutout in the ZIP, or why there is none. */
export interface Outcome {
  readonly target: Target;
  readonly cutout?: string;
  readonly problem?: string;
}

export function* manifestLines(outcomes: readonly Outcome[]): Generator<string> {
  yield csvLine(['row', 'target', 'file', 'ra', 'dec', 'radius', 'cutout', 'problem']);
  for (const [index, { target, cutout, problem }] of outcomes.entries()) {
    const { name, file, ra, dec, radius } = target;
    yield csvLine([index + 1, name, file, ra, dec, radius, cutout, problem]);
  }
}
