import { invalid, quoted } from '@almagest/archive';
import type { ListColumns } from '@almagest/portal/contract/targets';
import { ICRS, showsDegrees, type PositionUnit } from '@almagest/sky';
import { isSigned, kindOf } from './angle-cells';
import { cellsOf, type Columns } from './column-row';
import {
  doubtAboutColumns,
  doubtAboutDigits,
  doubtAboutPairs,
  doubtAboutPreamble,
  doubtAboutSurplus,
} from './doubts';
import type { RowConventions } from './free-row';
import { guessPosition } from './guess';
import { shapeOf, type Outline } from './outline';

/** What the user has settled. Columns count from 1, and 0 stands for none. */
export interface Choices extends ListColumns {
  readonly unit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
}

/** How the rows of a list are read. */
export interface Plan {
  /** The columns that most rows are read from. */
  readonly columns: Columns;
  /** Otherwise each row is read by itself, and `columns` only describes most of them. */
  readonly isByColumns: boolean;
  readonly titles: readonly string[];
  readonly conventions: RowConventions;
  readonly notes: readonly string[];
}

export function planReading(outline: Outline, choices: Choices): Plan {
  const { header, example, title } = outline;
  const cells = example ? cellsOf(example, header) : [];
  const titles = header?.names ?? cells;
  const found = findColumns(outline, cells);
  const columns = withChoices(found, choices);
  const isChosen = (choices.label ?? choices.ra ?? choices.dec) !== undefined;
  const notes = [
    title && `Line ${title.line} stands above the header, and was taken for a title.`,
    !isChosen && (doubtAboutColumns(outline, found, cells) || doubtAboutDigits(outline, found)),
    !isChosen && doubtAboutPairs(outline, found),
    doubtAboutSurplus(outline, columns),
  ];
  const { conventions, notes: more } = conventionsOf(outline, columns, choices);
  return {
    columns,
    isByColumns: isChosen || (header !== undefined && !hasPartsInWords(outline)),
    titles,
    conventions,
    notes: [...notes, ...more, doubtAboutPreamble(outline, conventions)].filter(
      (note) => typeof note === 'string',
    ),
  };
}

/** Between spaces, the parts of each angle have been joined, and no longer stand below their names. */
function hasPartsInWords({ header, example }: Outline): boolean {
  const isJoined = example?.separator === ' ' && header?.position?.length === 1;
  return isJoined || (example?.separator === ' ' && (header?.position?.length ?? 0) > 2);
}

function findColumns({ header, example, places }: Outline, cells: readonly string[]): Columns {
  const isCut = example !== undefined && example.separator !== ' ';
  const place = isCut ? places.get(shapeOf(example)) : guessPosition({ separator: ' ', cells });
  // Below other names, two numbers are more likely magnitudes. Sexagesimal angles leave no doubt.
  const isSure = place !== undefined && (!header || kindOf(cells[place]) === 'sexagesimal');
  const position = header?.position ?? (isSure ? [place, place + 1] : []);
  const others = [...cells.keys()].filter((other) => cells[other] && !position.includes(other));
  const before = others.filter((other) => other < (position[0] ?? Infinity));
  const words = (before.length > 0 ? before : others).find((other) => !kindOf(cells[other]));
  return { label: header?.label ?? words ?? before[0], position };
}

function withChoices(found: Columns, choices: Choices): Columns {
  const placeOf = (chosen: number | undefined, usual: number | undefined): number | undefined =>
    chosen === undefined ? usual : chosen === 0 ? undefined : chosen - 1;
  const label = placeOf(choices.label, found.label);
  if ((choices.ra ?? choices.dec) === undefined) return { ...found, label };
  const used = inNumbers(found);
  const [ra, dec] = [
    placeOf(choices.ra ?? used.ra, undefined),
    placeOf(choices.dec ?? used.dec, undefined),
  ];
  if (choices.ra === 0 || choices.dec === 0) return { label, position: [] };
  // While only one is chosen, its neighbour is the other.
  const first = ra ?? Math.max(0, (dec ?? 1) - 1);
  return { label, position: [...new Set([first, dec ?? first + 1])] };
}

export function inNumbers({ label, position }: Columns): ListColumns {
  const numberOf = (place?: number): number | undefined =>
    place === undefined ? place : place + 1;
  return {
    label: numberOf(label),
    ra: numberOf(position[0]),
    dec: numberOf(position[Math.floor(position.length / 2)]),
  };
}

function conventionsOf(
  { header, frameOfComments, rows }: Outline,
  { position }: Columns,
  choices: Choices,
): { conventions: RowConventions; notes: (string | false)[] } {
  const [first] = header?.position ?? [];
  // What a header says of its own position does not hold for another that the user chose.
  const stated =
    first !== undefined && (choices.ra ?? first + 1) === first + 1 ? header : undefined;
  if (stated?.unit === 'other' && !choices.unit)
    throw invalid(
      `The column ${quoted(stated.names[first ?? 0] ?? '')} is in neither degrees, hours nor radians.`,
    );
  // Headers say "deg" above sexagesimal hours too often to be believed.
  const unitOfHeader =
    stated?.unit === 'hours' || stated?.unit === 'radians' ? stated.unit : undefined;
  const frame = choices.frame ?? stated?.frame;
  const longitudes = rows.map((row) => cellsOf(row, header)[position[0] ?? -1] ?? '');
  const isInDegrees = !choices.unit && !unitOfHeader && areSexagesimalDegrees(longitudes);
  const commented = frame || frameOfComments === ICRS ? undefined : frameOfComments;
  return {
    conventions: {
      unit: isInDegrees ? 'degrees' : (choices.unit ?? unitOfHeader),
      frame: frame ?? commented,
      isFrameChosen: choices.frame !== undefined,
    },
    notes: [
      isInDegrees && 'Most right ascensions are above 24, so all were read as degrees.',
      commented !== undefined && `The positions were read as ${commented}, as a comment says.`,
    ],
  };
}

/** A few values above 24 are misprints, and those with a sign are declinations. */
function areSexagesimalDegrees(longitudes: readonly string[]): boolean {
  const count = longitudes.filter((text) => !isSigned(text) && showsDegrees(text)).length;
  return count > 1 && 2 * count > longitudes.length;
}
