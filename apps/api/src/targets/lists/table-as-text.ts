import { framesOfColumn, invalid, quoted, unitOfColumn, unknownFrameOf } from '@almagest/archive';
import type { Cell, Field, IncomingTable, PlainText } from '@almagest/formats';
import { frameInComments, ICRS } from '@almagest/sky';
import { findLabel, findPositionAmong } from './header';

/** Of a wider table, the label, the position and the first columns are kept. */
const MAX_COLUMNS = 20;

/** Tab-separated lines, whose header says in words what the table's metadata says of its position. */
export function tableAsText({ fields, rows, notes = [], comments = [] }: IncomingTable): PlainText {
  const isSheet = fields.every(({ name }) => name === '');
  const position = findPositionAmong(fields);
  const label = findLabel(fields, position?.places);
  const equinox = fields.findIndex(({ name }) => /^equinox$/i.test(name));
  const needed = [label, equinox, ...(position?.places ?? [])];
  const kept = [...fields.keys()].filter(
    (place) => isSheet || place < MAX_COLUMNS || needed.includes(place),
  );

  const names = fields.map(({ name }) => name);
  const [first, second, third] = position?.places ?? [];
  const longitude = first === undefined ? undefined : fields[first];
  if (longitude && first !== undefined && second !== undefined && third === undefined)
    [names[first], names[second]] = titlesOf(longitude, position?.frame, comments);
  if (label !== undefined && findLabel([{ name: names[label] ?? '', type: 'text' }]) === undefined)
    names[label] = `Label (${names[label]})`;

  const lineOf = (cells: readonly (Cell | undefined)[]): string =>
    kept.map((place) => textOf(cells[place])).join('\t');
  return {
    async *lines() {
      if (!isSheet) yield [lineOf(names)];
      for await (const batch of rows()) yield batch.map(lineOf);
    },
    notes: [
      ...notes,
      ...(kept.length < fields.length
        ? [`Of the file's ${fields.length} columns, ${kept.length} were kept.`]
        : []),
    ],
  };
}

function titlesOf(
  longitude: Field,
  implied: string | undefined,
  comments: readonly string[],
): [string, string] {
  const field = { ...longitude, name: longitude.name.toLowerCase() };
  const [unknown, unit] = [unknownFrameOf(field), unitOfColumn(field)];
  if (unknown) throw invalid(`Positions in the frame ${quoted(unknown)} cannot be converted.`);
  const frame = implied ?? framesOfColumn(field)[0]?.frame ?? frameInComments(comments) ?? ICRS;
  const inUnit = unit === 'other' ? field.unit : unit;
  const titled = (name: string, ...remarks: (string | undefined)[]): string =>
    remarks.some(Boolean) ? `${name} (${remarks.filter(Boolean).join(', ')})` : name;
  if (frame === 'galactic') return [titled('GLON', inUnit), 'GLAT'];
  if (frame === 'ecliptic') return [titled('ELON', inUnit), 'ELAT'];
  if (frame === 'supergalactic') return [titled('SGL', inUnit), 'SGB'];
  return [titled('RA', inUnit, frame), 'Dec'];
}

function textOf(cell: Cell | undefined): string {
  const text = (typeof cell === 'string' ? cell : (cell?.join(' ') ?? '')).replace(
    /[\t\r\n]/g,
    ' ',
  );
  // Quotes keep a value from being taken for a comment, or for a quoted one.
  return /^\s*["#]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
