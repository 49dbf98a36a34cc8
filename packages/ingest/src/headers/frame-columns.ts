import { FIELD_OF_VIEW, FOOTPRINT } from '@almagest/archive/publishing';
import type { Field } from '@almagest/formats';
import type { Frame } from './frame';
import { REMARKS } from './remarks';

type FrameColumn = readonly [field: Field, cellOf: (frame: Frame) => string | undefined];

const ICRS = { system: 'ICRS' };

/** Ten decimals of a degree are finer than any frame is placed, and hide the rounding of a conversion. */
const degrees = (angle: number): string => String(Number(angle.toFixed(10)));

// The names that are not `ra` and `dec` are longer than a plain keyword can be, so none takes a keyword's name.
const FIRST_COLUMNS: readonly FrameColumn[] = [
  [
    {
      name: 'filehand',
      type: 'text',
      ucd: 'meta.id;meta.file',
      description: 'Path of the file',
    },
    ({ file }) => file.name ?? file.path,
  ],
  [
    {
      name: 'ra',
      type: 'double',
      unit: 'deg',
      coordinateSystem: ICRS,
      description: 'Right ascension, from the header',
    },
    ({ position }) => position && degrees(position.place[0]),
  ],
  [
    {
      name: 'dec',
      type: 'double',
      unit: 'deg',
      coordinateSystem: ICRS,
      description: 'Declination, from the header',
    },
    ({ position }) => position && degrees(position.place[1]),
  ],
  [
    {
      name: 'utdatetime',
      type: 'timestamp',
      ucd: 'time.start;obs.exposure',
      description: 'Time of the observation, in UTC',
    },
    ({ time }) => time?.utc,
  ],
  [
    {
      name: 'file_size',
      type: 'long',
      unit: 'byte',
      ucd: 'phys.size;meta.file',
      description: 'Size of the file',
    },
    ({ file }) => String(file.size),
  ],
  [
    {
      name: 'file_modified',
      type: 'timestamp',
      ucd: 'time.processing;meta.file',
      description: 'When the file was last changed',
    },
    ({ file }) => file.modified,
  ],
];

/** They come after the keywords, which thus keep their places in a row. */
const LAST_COLUMNS: readonly FrameColumn[] = [
  [
    {
      name: FOOTPRINT,
      type: 'polygon',
      unit: 'deg',
      ucd: 'pos.outline;obs.field',
      coordinateSystem: ICRS,
      description: 'Outline of the image on the sky, from its WCS',
    },
    ({ position }) => position?.outline?.flat().map(degrees).join(' '),
  ],
  [
    {
      name: FIELD_OF_VIEW,
      type: 'double',
      unit: 'deg',
      ucd: 'phys.angSize;instr.fov',
      description: 'Diameter of a circle that is centred on the position and holds the image',
    },
    ({ position }) => (position?.diameter === undefined ? undefined : degrees(position.diameter)),
  ],
  [
    {
      name: 'position_source',
      type: 'text',
      ucd: 'meta.note',
      description: 'The keywords that gave the position',
    },
    ({ position }) => position?.source,
  ],
  [
    {
      name: 'time_source',
      type: 'text',
      ucd: 'meta.note',
      description: 'The keywords that gave the time',
    },
    ({ time }) => time?.source,
  ],
  [
    {
      name: 'header_notes',
      type: 'text',
      ucd: 'meta.note',
      description: 'What was missing, doubtful or contradictory in the header',
    },
    ({ remarks, position }) =>
      [
        ...remarks.map(({ kind, detail }) => [REMARKS[kind][0], detail].filter(Boolean).join(': ')),
        ...(position?.guessedDegrees
          ? [`${position.guessedDegrees} has no unit, and was read as degrees`]
          : []),
      ].join('; ') || undefined,
  ],
];

export const FIRST_FIELDS: readonly Field[] = FIRST_COLUMNS.map(([field]) => field);
export const LAST_FIELDS: readonly Field[] = LAST_COLUMNS.map(([field]) => field);

/** The values of `FIRST_FIELDS` and of `LAST_FIELDS`. A footprint is its numbers with spaces between them. */
export function frameCells(frame: Frame): [first: (string | null)[], last: (string | null)[]] {
  const cellsOf = (columns: readonly FrameColumn[]): (string | null)[] =>
    columns.map(([, cellOf]) => cellOf(frame) ?? null);
  return [cellsOf(FIRST_COLUMNS), cellsOf(LAST_COLUMNS)];
}
