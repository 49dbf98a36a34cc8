import { invalid, quoted } from '@almagest/archive';
import { namedAsPosition } from '@almagest/archive/publishing';
import {
  isNullWord,
  readSexagesimal,
  type Cell,
  type Field,
  type IncomingTable,
  type Row,
} from '@almagest/formats';

type Pair = readonly [ra: string, dec: string];

/** Text columns that are named as a position, and mostly hold one. */
export function findSexagesimal(
  fields: readonly Field[],
  sample: readonly Row[],
): Pair | undefined {
  const holds = (field: Field, axis: 'ra' | 'dec'): boolean => {
    const index = fields.indexOf(field);
    const texts = sample.map((row) => String(row[index] ?? '')).filter((text) => !isNullWord(text));
    return (
      texts.filter((text) => readSexagesimal(text, axis) !== undefined).length > texts.length / 2
    );
  };
  const found = namedAsPosition(fields.filter(({ type }) => type === 'text')).find(
    ({ ra, dec }) => holds(ra, 'ra') && holds(dec, 'dec'),
  );
  return found && [found.ra.name, found.dec.name];
}

/** The columns that are added for a sexagesimal position. */
export function degreeFields(pair: Pair, taken: readonly Field[]): Field[] {
  return pair.map((source, axis) => {
    let name = `${source}_deg`;
    while (taken.some((field) => field.name === name)) name += '_';
    return {
      name,
      type: 'double',
      unit: 'deg',
      description: `${axis === 0 ? 'Right ascension' : 'Declination'} in degrees, from ${source}`,
    };
  });
}

/** Reads sexagesimal text, or a plain number, which is in degrees already. Undefined for any other text. */
export function toDegrees(text: string, axis: 'ra' | 'dec'): string | undefined {
  return /^\s*[+-]?(\d{1,3}\.?\d*|\.\d+)(e[+-]?\d\d?)?\s*$/i.test(text)
    ? text.trim()
    : readSexagesimal(text, axis)?.toString();
}

/** The table's rows, each with the two values in degrees at its end. */
export function withDegrees(table: IncomingTable, pair: Pair): IncomingTable['rows'] {
  const indexes = pair.map((name) => table.fields.findIndex((field) => field.name === name));
  return async function* () {
    let number = 0;
    const degrees = (row: Row, axis: 0 | 1): Cell => {
      const text = String(row[indexes[axis] ?? 0] ?? '');
      const value = isNullWord(text.trim()) ? null : toDegrees(text, axis === 0 ? 'ra' : 'dec');
      if (value !== undefined) return value;
      throw invalid(
        `Row ${number}, column ${quoted(pair[axis])}: ${quoted(text)} is not a position. Mend it, or put "position: none" in a descriptor.`,
      );
    };
    for await (const batch of table.rows())
      yield batch.map((row) => (number++, [...row, degrees(row, 0), degrees(row, 1)]));
  };
}
