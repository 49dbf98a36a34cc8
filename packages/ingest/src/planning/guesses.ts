import { keyCandidates } from '@almagest/archive';
import { findNumberColumns, isIdentifierType } from '@almagest/archive/publishing';
import type { Field, Row } from '@almagest/formats';

// What is decided when the descriptor is silent.

const MAX_PRINCIPAL = 12;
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

/** The error, limit or flag of another column. */
const ACCESSORY = /^(e|err|f|l)_|err(or|[12])?$|_?(flag|flg)$|(?<!s)lim$|m?sig(com)?$/i;
const SETTING = /^(exptime|elaptime|filter)$/i;
const MAX_MAGNITUDES = 3;

/** All columns of a narrow table; of a wide one, those that are searched, a few magnitudes, a frame's exposure and filter, and then the first that are no errors or flags. */
export function choosePrincipal(fields: readonly Field[], searched: readonly string[]): string[] {
  const names = fields.map(({ name }) => name);
  if (names.length <= 2 * MAX_PRINCIPAL) return names;
  // Numbers in other catalogues are indexed for look-ups, but are mostly empty.
  const numbers = findNumberColumns(fields).map(({ column }) => column.name);
  const telling = searched.filter((name) => !numbers.includes(name));
  const plain = fields.filter(
    ({ name, ucd = '' }) => !ACCESSORY.test(name) && !ucd.includes('stat.error'),
  );
  const magnitudes = plain.filter(({ name, unit }) => unit === 'mag' || /mag$/i.test(name));
  const settings = plain.filter(({ name }) => SETTING.test(name));
  const others = [...magnitudes.slice(0, MAX_MAGNITUDES), ...settings, ...plain].map(
    ({ name }) => name,
  );
  const chosen = [...new Set([...telling, ...others, ...names])].slice(0, MAX_PRINCIPAL);
  return names.filter((name) => chosen.includes(name));
}
