import { keyCandidates } from '@almagest/archive';
import { findNumberColumns, isIdentifierType } from '@almagest/archive/publishing';
import type { Field, Row } from '@almagest/formats';

// What is decided when the descriptor is silent.

const MAX_OF_A_KIND = 4;

const REFERENCE = /^(\w+_id|\w*(prog|obj|obs|sem|prop|koa)id|id)$/;
const TIME = /^(mjd|mjd_obs|jd|t_min)$/;

/** A candidate that has a different value in each row of the sample. */
export function chooseKey(fields: readonly Field[], sample: readonly Row[]): string[] {
  const isUnique = (field: Field): boolean => {
    const values = new Set(sample.map((row) => row[fields.indexOf(field)]));
    return values.size === sample.length && !values.has(null);
  };
  return keyCandidates(fields)
    .filter(isUnique)
    .slice(0, 1)
    .map(({ name }) => name);
}

export function chooseBtree(fields: readonly Field[]): string[] {
  const times = fields.filter(
    ({ name, type }) =>
      type === 'date' || type === 'timestamp' || (TIME.test(name) && type === 'double'),
  );
  const references = fields.filter(
    (field) => isIdentifierType(field) && REFERENCE.test(field.name),
  );
  // Of many times, those of the observation come first.
  const observed = times.toSorted(
    (a, b) => Number(/obs|utdate|start/.test(b.name)) - Number(/obs|utdate|start/.test(a.name)),
  );
  // Names such as HIP 32349 are looked up in these.
  const numbers = findNumberColumns(fields).map(({ column }) => column);
  const chosen = [observed, references, numbers].flatMap((kind) => kind.slice(0, MAX_OF_A_KIND));
  return [...new Set(chosen)].map(({ name }) => name);
}
