import { AGGREGATES } from './aggregates';
import { ASTROMETRY } from './astrometry';
import { CONDITIONAL } from './conditional';
import { GEOMETRY } from './geometry';
import { MATHEMATICS } from './mathematics';
import type { FunctionReference } from './reference';
import { FunctionRegistry, type Topics } from './registry';
import { STRINGS } from './strings';
import { TIMES } from './times';

/** The keys are the headings in the docs. */
export const TOPICS: Topics = {
  Geometry: GEOMETRY,
  Astrometry: ASTROMETRY,
  Mathematics: MATHEMATICS,
  Aggregates: AGGREGATES,
  Text: STRINGS,
  'Times and conversions': TIMES,
  Choices: CONDITIONAL,
};

export const BUILT_IN_REGISTRY = new FunctionRegistry(TOPICS);

/** Every built-in function. */
export function listFunctions(): FunctionReference[] {
  return BUILT_IN_REGISTRY.list();
}
