import { invalid, type Descriptor } from '@almagest/archive';
import type { IncomingTable, Row } from '@almagest/formats';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ARCHIVE_COLUMNS, FIRST_COLUMNS, LAST_COLUMNS } from './archive-columns';
import type { SampleColumn } from './column';
import { generateFrames, MAX_FRAMES, type Frame } from './frames';
import { INSTRUMENT_COLUMNS } from './instrument-columns';
import { OPTICS_COLUMNS } from './optics-columns';
import { Random } from './random';
import { TELESCOPE_COLUMNS } from './telescope-columns';

const DESCRIPTION =
  "Synthetic data: generated frames with the columns of the Keck Observatory Archive's NIRC2 table. No row is a real observation.";

/** KOA sorts by header keyword, and has renamed these two. */
const KEYWORDS: Readonly<Record<string, string>> = { cra: 'ra', cdec: 'dec' };

function keyword({ field: { name } }: SampleColumn): string {
  return KEYWORDS[name] ?? name;
}

const HEADER_COLUMNS = [
  ...ARCHIVE_COLUMNS,
  ...TELESCOPE_COLUMNS,
  ...INSTRUMENT_COLUMNS,
  ...OPTICS_COLUMNS,
];
const COLUMNS = [
  ...FIRST_COLUMNS,
  ...HEADER_COLUMNS.sort((a, b) => (keyword(a) < keyword(b) ? -1 : 1)),
  ...LAST_COLUMNS,
];

export const NIRC2_CHOICES: Descriptor = {
  principal:
    'koaid ra dec utdatetime targname koaimtyp filter camname elaptime airmass progid filehand'.split(
      ' ',
    ),
  key: ['koaid'],
  indexes: { btree: ['utdatetime', 'date_obs', 'progid'], trigram: ['koaid', 'targname'] },
};

/** The same rows whenever it is read. */
export function nirc2Table(frames: number): IncomingTable {
  if (frames > MAX_FRAMES) throw invalid(`The sample can have at most ${MAX_FRAMES} rows.`);
  async function* rows(): AsyncGenerator<Row[]> {
    const noise = new Random(20_140_906);
    const toRow = (frame: Frame): Row =>
      COLUMNS.map(
        ({ source }) =>
          (typeof source === 'function' ? source(frame, noise) : source)?.toString() ?? null,
      );
    for (const night of generateFrames(frames, new Random(20_010_820))) {
      yield night.map(toRow);
      // Lets Ctrl-C through.
      await nextTurn();
    }
  }
  return {
    fields: COLUMNS.map(({ field }) => field),
    description: DESCRIPTION,
    rowCount: frames,
    rows,
  };
}
