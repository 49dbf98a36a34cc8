import { AGGREGATES } from './aggregates';
import { ASTROMETRY } from './astrometry';
import { CONDITIONAL } from './conditional';
import type { FunctionDefinition } from './definition';
import { GEOMETRY } from './geometry';
import { MATHEMATICS } from './mathematics';
import { STRINGS } from './strings';
import { TIMES } from './times';

export const TOPICS = {
  Geometry: GEOMETRY,
  Astrometry: ASTROMETRY,
  Mathematics: MATHEMATICS,
  Aggregates: AGGREGATES,
  Text: STRINGS,
  'Times and conversions': TIMES,
  Choices: CONDITIONAL,
};

/** A query can reach no other function. */
export const FUNCTIONS: readonly FunctionDefinition[] = Object.values(TOPICS).flat();

const BY_NAME = new Map(FUNCTIONS.map((definition) => [definition.name.toUpperCase(), definition]));

export function findFunction(name: string): FunctionDefinition | undefined {
  return BY_NAME.get(name.toUpperCase());
}
