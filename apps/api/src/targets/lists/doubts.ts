// What the form says where a list may have been meant otherwise than it was read.

import { quoted } from '@almagest/archive';
import type { Conventions } from '@almagest/sky';
import { kindOf } from './angle-cells';
import { cellsOf, type Columns } from './column-row';
import type { Outline } from './outline';

const OTHER_FRAME = /\b(galactic|ecliptic|B?1950|FK4|[ge]?lon(gitude)?|l,? b)\b/i;
const OTHER_UNIT = /\bin (decimal )?(hours|radians)\b/i;

export function doubtAboutColumns(
  { header }: Outline,
  { position: [first] }: Columns,
  cells: readonly string[],
): string | false {
  const numbers = cells.filter((cell) => kindOf(cell)).length;
  if (first === undefined && !header)
    return (
      cells.filter(Boolean).length > 1 &&
      'Each line is one target, and only its label is looked up as a name.'
    );
  if (first === undefined)
    return (
      numbers > 1 &&
      'No column is named like RA and Dec, so the labels are looked up as names. Choose the columns if the list has a position.'
    );
  const isOnlyPair = cells.every(
    (cell, place) => (kindOf(cell) === 'sexagesimal') === (place === first || place === first + 1),
  );
  const isDoubtful = !header && numbers > 2 && !isOnlyPair;
  return (
    isDoubtful &&
    `The list has no header, and several columns of numbers. Columns ${first + 1} and ${first + 2} were taken for RA and Dec.`
  );
}

/** Two short numbers after a name are more often its distance and magnitude than its position. */
export function doubtAboutDigits({ header, rows }: Outline, columns: Columns): string | false {
  const pairs = rows
    .map((row) => columns.position.map((place) => cellsOf(row, header)[place] ?? ''))
    .filter((pair) => pair.length === 2 && pair.every((cell) => kindOf(cell)));
  const isShort = (cell: string): boolean => /^[+−-]?\d+([.,]\d\d?)?$/.test(cell);
  const isLikeMagnitude = (cell: string): boolean => /^[12]?\d([.,]\d{1,3})?$/.test(cell);
  const [first] = pairs;
  return (
    !header &&
    columns.label !== undefined &&
    first !== undefined &&
    (pairs.flat().every(isShort) || pairs.flat().every(isLikeMagnitude)) &&
    `${first.map(quoted).join(' and ')} have few digits, and were taken for a position. If they are other values, choose None for the RA column.`
  );
}

/** Between spaces, a number in a name or an error pushes the position out from under its header. */
export function doubtAboutSurplus(
  { header, rows }: Outline,
  { position }: Columns,
): string | false {
  const [ra = 0, dec = 0] = position;
  const doubtful = rows
    .filter(({ separator }) => header && separator === ' ' && position.length === 2)
    .map((row) => cellsOf(row, header))
    .find(
      (cells) =>
        cells.length > (header?.names.length ?? 0) &&
        kindOf(cells[dec + 1]) !== undefined &&
        kindOf(cells[dec]) !== 'sexagesimal',
    );
  return (
    doubtful !== undefined &&
    `Some lines have more values than the header has names. In the first, ${quoted(doubtful[ra] ?? '')} and ${quoted(doubtful[dec] ?? '')} were taken for RA and Dec. Commas between the columns leave no doubt.`
  );
}

/** A table of pairs has `ra1, dec1, ra2, dec2`, or `ra_a` and `ra_b`. */
export function doubtAboutPairs({ header }: Outline, { position }: Columns): string | false {
  const names = header?.names ?? [];
  const used = position.map((place) => names[place] ?? '');
  const stemOf = (name: string): string => name.toLowerCase().replace(/[ _]?[12]$|[ _][ab]$/, '');
  const others = used.flatMap(
    (name) => names.find((other) => other !== name && stemOf(other) === stemOf(name)) ?? [],
  );
  return (
    others.length === 2 &&
    `Only ${used.map(quoted).join(' and ')} are searched. For ${others.map(quoted).join(' and ')}, choose those columns.`
  );
}

/** A title or a comment may speak of the positions, or of something else, such as galactic clusters. */
export function doubtAboutPreamble(
  { header, preamble }: Outline,
  { frame, unit }: Conventions,
): string | false {
  if (header?.position) return false;
  for (const { line, text } of preamble) {
    const [word] =
      (frame ? null : OTHER_FRAME.exec(text)) ?? (unit ? null : OTHER_UNIT.exec(text)) ?? [];
    if (word)
      return `Line ${line} says ${quoted(word)}, which was not applied. If it holds for the positions, choose their frame or unit.`;
  }
  return false;
}
