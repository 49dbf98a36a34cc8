import type { Field } from '@almagest/formats';

const KEY_NAMES = ['koaid', 'source_id', 'objid', 'obs_publisher_did', 'id', 'designation'];

/** Text and whole numbers can identify a row. Times and floating-point numbers are measurements. */
export function isIdentifierType({ type }: Field): boolean {
  return type === 'text' || type === 'short' || type === 'int' || type === 'long';
}

/** The columns that look as if they identify the rows, the likeliest first. */
export function keyCandidates<F extends Field>(fields: readonly F[]): F[] {
  const likely = [
    ...fields.filter(({ ucd }) => /^(meta\.id;meta\.main|id_main)$/i.test(ucd ?? '')),
    ...KEY_NAMES.flatMap((wanted) => fields.filter(({ name }) => name.toLowerCase() === wanted)),
    ...fields.slice(0, 1).filter(({ name }) => /^(\w+_)?(name|id)$/i.test(name)),
  ];
  return [...new Set(likely)].filter(isIdentifierType);
}
