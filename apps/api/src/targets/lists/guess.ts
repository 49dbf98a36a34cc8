// Where a row has its position, if no header says so.

import { isMeasured, isSigned, kindOf, plain } from './angle-cells';
import { isOfMoment } from './moments';
import type { Cut } from './rows';

/** The place of the first coordinate. The second follows it. */
export function guessPosition({ cells, separator }: Cut): number | undefined {
  const kinds = cells.map((cell, place) => (isOfMoment(cells, place) ? undefined : kindOf(cell)));
  const pairs = [...cells.keys()].filter((place) => kinds[place] && kinds[place + 1]);
  const isSexagesimal = (place: number): boolean => kinds[place] === 'sexagesimal';
  const sure =
    pairs.find((place) => isSexagesimal(place) && isSexagesimal(place + 1)) ??
    pairs.find(isSexagesimal);
  if (sure !== undefined) return sure;

  const [first] = pairs;
  if (first === undefined) return undefined;
  const isWhole = (place: number): boolean => kinds[place] === 'integer';
  if (separator === ' ' && first > 0) return afterName(cells, pairs);
  if (!pairs.includes(first + 1)) return first;
  // Mirach,17,43,35,62 has decimal commas, or parts of angles.
  if (pairs.includes(first + 2) && [0, 1, 2, 3].every((step) => isWhole(first + step)))
    return undefined;
  const isNumbering =
    (first === 0 && /^\d+\.$/.test(cells[0] ?? '')) ||
    (isWhole(first) && (first === 0 || isOffSphere(cells, first)));
  return isNumbering || isMagnitude(cells, first) ? first + 1 : first;
}

/** Whole numbers after a word belong to the name, as in `NGC 891 35.64 42.35`. */
function afterName(cells: readonly string[], pairs: readonly number[]): number | undefined {
  const found = pairs.find((place) => isMeasured(cells[place])) ?? pairs.at(-1) ?? 0;
  const isSmall = (place: number): boolean => /^[0-5]?\d$/.test(cells[place] ?? '');
  // More whole numbers may be hours and minutes, of a position that lacks a part.
  if (isSmall(found - 1) && (isSmall(found - 2) || !isMeasured(cells[found]))) return undefined;
  // After whole degrees with a sign, they are minutes and seconds.
  if (/^[+-]\d\d?$/.test(plain(cells[found - 1] ?? '')) && isSmall(found) && isSmall(found - 2))
    return undefined;
  // A small one may be hours too, before whole degrees that have another number after them.
  const mayHaveMinutes = kindOf(cells[found + 1]) === 'integer' && isSmall(found + 2);
  if (isSigned(cells[found]) || (isSmall(found - 1) && mayHaveMinutes)) return undefined;
  return pairs.includes(found + 1) && isMagnitude(cells, found) ? found + 1 : found;
}

function isOffSphere(cells: readonly string[], place: number): boolean {
  return Math.abs(Number(cells[place + 1])) > 90;
}

/** A short number before two long ones, as in `2.07 17.43301 35.62056`. */
function isMagnitude(cells: readonly string[], place: number): boolean {
  const [own = 0, ...next] = cells
    .slice(place, place + 3)
    .map((cell) => /[.,](\d*)$/.exec(plain(cell))?.[1]?.length ?? 0);
  return own <= 2 && next.every((count) => count >= 4) && !isSigned(cells[place + 1]);
}
