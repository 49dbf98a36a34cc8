import { adqlText } from '@almagest/archive';

/** Where observers join a name's parts in different ways: `HR 8799`, `HR8799`, `hr_8799`, `WASP-12`. */
const JOINT = /[ _]+|(?<=[a-z])-?(?=\d)|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\+)/i;

/** ADQL that tests whether a text holds a name, in any letter case and however its parts are joined. */
export function holdsName(value: string, name: string): string {
  const parts = name.split(JOINT).filter(Boolean);
  if (parts.length === 0) return holdsInOrder(value, [name]);
  const unjoined = `REPLACE(REPLACE(REPLACE(${value}, ' '), '_'), '-')`;
  // The first test matches too much, but it is quick, and a trigram index serves it.
  return `(${holdsInOrder(value, parts)} AND ${holdsInOrder(unjoined, [name.replace(/[ _-]/g, '')])})`;
}

function holdsInOrder(value: string, parts: readonly string[]): string {
  const escaped = parts.map((part) => part.replace(/[%_!]/g, '!$&'));
  return `${value} ILIKE ${adqlText(`%${escaped.join('%')}%`)} ESCAPE '!'`;
}
