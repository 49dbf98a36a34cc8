import { ArchiveError, invalid, quoted, type QueryResult } from '@almagest/archive';
import type { Field, FieldType } from '@almagest/formats';

/** The paths and names of the largest list may be this long on average, in bytes. */
const MEAN_ROW_BYTES = 512;

/** A row of the query: where to cut which file. */
export interface Target {
  readonly file: string | undefined;
  readonly ra: number | undefined;
  readonly dec: number | undefined;
  readonly radius: number | undefined;
  readonly name: string | undefined;
}

export interface TargetList {
  readonly targets: readonly Target[];
  /** What was assumed in reading the query's uploads. */
  readonly notes: readonly string[];
}

/** A name may be a catalogue's 64-bit number, whose digits must all stay. */
const NUMBERS: Partial<Record<FieldType, (cell: Buffer) => number | bigint>> = {
  short: (cell) => cell.readInt16BE(),
  int: (cell) => cell.readInt32BE(),
  long: (cell) => cell.readBigInt64BE(),
  float: (cell) => cell.readFloatBE(),
  double: (cell) => cell.readDoubleBE(),
};

/** What each column may hold: the file, ra, dec, the radius, and the optional name. */
const COLUMNS = [['text'], ['number'], ['number'], ['number'], ['text', 'number']];

/** Reads a query's result. It stops when that gets too long. */
export async function readTargets(
  { fields, batches, uploadNotes: notes }: QueryResult,
  fileColumn: string,
  maxRows: number,
): Promise<TargetList> {
  const faults = faultsOf(fields);
  if (faults.length > 0)
    throw invalid(
      [
        `The query must select ${fileColumn}, then ra, dec and a radius as numbers in degrees, and may end with a name.`,
        ...faults,
        ...notes,
      ].join(' '),
    );
  const maxBytes = MEAN_ROW_BYTES * maxRows + 65_536;
  const targets: Target[] = [];
  let total = 0;
  for await (const { bytes, count } of batches) {
    total += bytes.length;
    if (targets.length + count > maxRows || total > maxBytes)
      throw new ArchiveError(
        'too-large',
        `The query gives more than the limit of ${maxRows} cutouts, or of ${maxBytes} bytes of rows.`,
      );
    for (const [file, ra, dec, radius, name] of rowsIn(bytes, fields))
      targets.push({
        file: file?.toString(),
        ra: finite(ra),
        dec: finite(dec),
        radius: finite(radius),
        name: name?.toString(),
      });
  }
  return { targets, notes };
}

/** Sentences that say why these are not the columns of a target list. */
function faultsOf(fields: readonly Field[]): string[] {
  if (fields.length < COLUMNS.length - 1 || fields.length > COLUMNS.length)
    return [`It selects ${fields.length} ${fields.length === 1 ? 'column' : 'columns'}.`];
  const faults = fields.flatMap(({ name, type }, index) =>
    COLUMNS[index]?.includes(type in NUMBERS ? 'number' : type)
      ? []
      : `Its column ${index + 1}, ${quoted(name)}, has the type ${type}.`,
  );
  if (fields.slice(1, 3).some(({ type }) => type === 'text'))
    faults.push(
      'To read text, such as sexagesimal angles, select COORD1(POINT(t.ra, t.dec)) and COORD2(POINT(t.ra, t.dec)), with the names of your table and columns.',
    );
  return faults;
}

type Value = string | number | bigint | undefined;

/** A packed row is its count of cells, and then each cell's length and bytes. A null has the length -1. */
function* rowsIn(bytes: Buffer, fields: readonly Field[]): Generator<Value[]> {
  for (let at = 0; at < bytes.length;) {
    at += 2;
    yield fields.map(({ type }) => {
      const [start, length] = [at + 4, bytes.readInt32BE(at)];
      at = start + Math.max(0, length);
      const cell = bytes.subarray(start, at);
      return length < 0 ? undefined : (NUMBERS[type]?.(cell) ?? cell.toString());
    });
  }
}

function finite(value: Value): number | undefined {
  return Number.isFinite(Number(value)) ? Number(value) : undefined;
}
