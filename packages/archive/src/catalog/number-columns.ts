import type { Field } from '@almagest/formats';
import { isIdentifierType } from './key-columns';

/** Catalogues that number their objects, each with the prefixes that people write for it. */
const CATALOGUES: readonly (readonly string[])[] = [
  ['M', 'Messier'],
  ['NGC'],
  ['IC'],
  ['C', 'Caldwell'],
  ['Mel', 'Melotte'],
  ['Cr', 'Collinder'],
  ['Abell', 'ACO'],
  ['UGC'],
  ['PGC', 'LEDA'],
  ['Mrk', 'Mkn', 'Markarian'],
  ['HIP', 'Hipparcos'],
  ['HD'],
  ['HR'],
  ['SAO'],
  ['GJ', 'Gl', 'Gliese'],
  ['TIC'],
  ['KIC'],
  ['EPIC'],
];

/** All prefixes of the catalogue that has this one, in any letter case. */
export function prefixesLike(prefix: string): readonly string[] | undefined {
  const wanted = prefix.toLowerCase();
  return CATALOGUES.find((prefixes) => prefixes.some((other) => other.toLowerCase() === wanted));
}

export interface NumberColumn<F extends Field> {
  readonly column: F;
  readonly prefixes: readonly string[];
}

/** The columns that are named after a catalogue, such as `hip` or `tic_id`, and so hold its numbers. */
export function findNumberColumns<F extends Field>(fields: readonly F[]): NumberColumn<F>[] {
  // One letter can stand for anything. Beside `ngc`, `m` is Messier's.
  const hasNgc = fields.some(({ name }) => name.toLowerCase() === 'ngc');
  return fields.filter(isIdentifierType).flatMap((column) => {
    const name = column.name.replace(/(_?id|_no|_num(ber)?)$/i, '');
    const isClear = name.length > 1 || (hasNgc && /^m$/i.test(column.name));
    const prefixes = isClear && !column.unit && prefixesLike(name);
    return prefixes ? { column, prefixes } : [];
  });
}
