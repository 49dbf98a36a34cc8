import { unknownFrameOf } from '@almagest/archive';
import type { Field, IncomingTable, Row } from '@almagest/formats';
import { ICRS, POSITION_UNITS, type PositionUnit } from '@almagest/sky';
import { findCandidates, isReady, toCandidate, Trial, type Candidate } from './candidates';
import { columnsOf, type PositionSource } from './position-source';
import { withFrameOfTable, withSexagesimalDegrees, type CluedTable } from './table-clues';

/** What a descriptor or the command's options say of a table's position. */
export interface StatedPosition {
  readonly columns?: readonly Field[] | undefined;
  readonly unit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
}

export interface ChosenPosition {
  readonly source?: PositionSource;
  /** Its columns hold ICRS degrees, so none need be added. */
  readonly isReady?: boolean;
  readonly notes: readonly string[];
}

const NAME_IT =
  'A descriptor can name its columns, as in "position: [ra, dec]", or say "position: none".';

/** Weighs the columns that may hold a table's position against each other. */
export async function choosePosition(
  table: CluedTable,
  sample: readonly Row[],
  stated: StatedPosition,
): Promise<ChosenPosition> {
  const trial = new Trial(table.fields, sample);
  const clued = (candidate: Candidate): Candidate =>
    withSexagesimalDegrees(candidate, table, sample);
  const named = findCandidates(table.fields).map(clued);
  const usable = named.filter(
    ({ source, hasOtherUnit }) => !hasOtherUnit && trial.shareUnreadable(source) < 0.5,
  );
  const [longitude] = stated.columns ?? [];
  const frame = named.find(({ columns }) => columns[0] === longitude)?.frame;
  const likeliest = stated.columns
    ? clued(toCandidate({ columns: stated.columns, frame }))
    : best(usable, trial);
  if (!likeliest) return { notes: notesOnUnusable(named) };
  const { candidate: chosen, notes } = stated.frame
    ? { candidate: likeliest, notes: [] }
    : await withFrameOfTable(likeliest, table);

  const witnesses = usable.filter(({ columns }) => columns[0] !== chosen.columns[0]);
  const readings = readingsOf(chosen, stated);
  const confirmed = readings.find((reading) =>
    witnesses.some(({ source }) => trial.agree(reading, source)),
  );
  const source = confirmed ?? readings[0] ?? chosen.source;
  const label = columnsOf(source).join(', ');
  if (!stated.frame) notes.push(...notesOnFrames(chosen));
  if (source.isInDegrees && !chosen.frame)
    notes.push(
      `${source.longitude.join()} was read as degrees, minutes and seconds, and not as hours.`,
    );
  if (chosen.isGuess)
    notes.push(
      chosen.columns.length === 1
        ? `${label} was taken for the position by its name. ${NAME_IT}`
        : `${label} were taken for the position by their names. ${NAME_IT}`,
    );
  if (confirmed && confirmed !== readings[0])
    notes.push(
      `${label} were read as ${source.frame} ${source.unit}, since they then agree with the table's other coordinates.`,
    );
  const rival = witnesses.find(
    (witness) => witness.frame && !witness.isGuess && trial.agree(source, witness.source) === false,
  );
  if (rival && !confirmed)
    notes.push(
      `${label} and ${columnsOf(rival.source).join(', ')} give different places; the first were used. --frame and --position-unit say how to read them. ${NAME_IT}`,
    );
  if (
    chosen.lacksUnit &&
    !stated.unit &&
    !confirmed &&
    source.frame !== 'galactic' &&
    (await couldBeHours(table, chosen))
  )
    notes.push(
      `No value of ${source.longitude.join()} passes 24, and it has no unit. It was read as degrees. Settle it with --position-unit degrees, hours or radians.`,
    );

  // A cone would find a row at -999, -999 somewhere, so such a table gets clean columns too.
  const isClean = trial.shareUnreadable(source) === 0;
  return { source, isReady: isReady({ ...chosen, source }) && isClean, notes };
}

/** Columns that need no conversion come first, unless the file marks another place as the main one. */
function best(usable: readonly Candidate[], trial: Trial): Candidate | undefined {
  const sure = usable.filter(({ isGuess }) => !isGuess);
  const handiest =
    sure.find(isReady) ?? sure.find(({ source }) => source.frame === ICRS) ?? sure[0];
  const main = sure.find(({ columns: [first] }) => /meta\.main|_main$/i.test(first?.ucd ?? ''));
  if (main && handiest && trial.agree(main.source, handiest.source) === false) return main;
  return handiest ?? usable[0];
}

/** The ways in which a candidate can be read where the file is silent, the likeliest first. */
function readingsOf(
  { source, lacksUnit, frames, frame }: Candidate,
  stated: StatedPosition,
): PositionSource[] {
  const units = stated.unit ? [stated.unit] : lacksUnit ? POSITION_UNITS : [source.unit];
  const inDoubt = frames.length === 0 && !frame;
  const names = stated.frame
    ? [stated.frame]
    : inDoubt
      ? [...new Set([source.frame, ICRS, 'B1950'])]
      : [source.frame];
  return names.flatMap((name) => units.map((unit) => ({ ...source, unit, frame: name })));
}

function notesOnFrames({ frames: [used, ...others], source, columns }: Candidate): string[] {
  const [unknown] = columns.flatMap((column) => unknownFrameOf(column) ?? []);
  if (unknown)
    return [
      `${columnsOf(source).join(', ')} are in the frame ${unknown}, which cannot be converted, and were read as ${source.frame}. Settle it with --frame, or with "position: none" in a descriptor.`,
    ];
  const other = others.find(({ frame }) => frame !== used?.frame);
  if (!used || !other) return [];
  return [
    `${source.longitude.join(', ')} was read as ${used.frame}, as ${used.by} says, although ${other.by} says ${other.frame}. Settle it with --frame.`,
  ];
}

function notesOnUnusable(named: readonly Candidate[]): string[] {
  const likeliest = named.find(({ isGuess }) => !isGuess);
  if (!likeliest) return [];
  const cause = likeliest.hasOtherUnit
    ? `are in ${likeliest.columns[0]?.unit ?? ''}`
    : 'mostly hold neither degrees nor sexagesimal text';
  return [
    `The table has no position: ${columnsOf(likeliest.source).join(', ')} ${cause}. A descriptor can give degrees as an expression of them, and name those as the position.`,
  ];
}

/** Catalogues are often sorted by right ascension, so their first rows do not tell. */
async function couldBeHours(
  { fields, rows }: Pick<IncomingTable, 'fields' | 'rows'>,
  { columns: [longitude] }: Candidate,
): Promise<boolean> {
  const place = fields.findIndex((field) => field === longitude);
  let hasValues = false;
  for await (const batch of rows()) {
    if (batch.some((row) => Number(row[place]) > 24 && Number(row[place]) <= 360)) return false;
    hasValues ||= batch.some((row) => Number(row[place]) > 0);
  }
  return hasValues;
}
