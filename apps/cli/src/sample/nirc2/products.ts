import { Readable } from 'node:stream';
import type { IncomingTable, Row } from '@almagest/formats';
import type { Descriptor } from '@almagest/ingest';
import { filehand, koaid } from './archive-columns';
import { int, rowOf, text, type SampleColumn } from './column';
import { framesOf, type Frame } from './frames';
import { nightsWithFiles } from './nights';
import { Random } from './random';
import { reductionsOf } from './reduction';
import { columnsNamed, EMBARGO } from './table';

const DESCRIPTION =
  'Synthetic data: some frames of koa_nirc2, after a dark was subtracted and a flat divided out. No row is a real observation.';

/** KOA's ending for a calibrated NIRC2 frame. */
function asProduct(name: string): string {
  return name.replace(/\.fits$/, '_drp.fits');
}

export function productPath(frame: Frame): string {
  return asProduct(filehand(frame)).replace('/lev0/', '/lev1/');
}

const COLUMNS: readonly SampleColumn[] = [
  text(
    'filename',
    'Name of the product in the archive',
    (frame) => asProduct(koaid(frame)),
    'meta.id;meta.main',
  ),
  text('raw_koaid', 'The frame that it was made from', koaid, 'meta.id.parent'),
  int('datlevel', 'Level of processing; 1 is calibrated', 1),
  // With the frame's day, period and program, a product becomes public when its frame does.
  ...columnsNamed('ra', 'dec', 'utdatetime', 'filter', 'camname', 'date_obs', 'propint', 'progid'),
  text('filehand', 'Where the archive keeps the file', productPath, 'meta.id;meta.file'),
];

export function productChoices(root: string): Descriptor {
  return {
    key: ['filename'],
    indexes: { btree: ['raw_koaid'] },
    examples: [
      {
        name: 'Calibrated images of HR 8799',
        query:
          "SELECT f.koaid, f.targname, f.filter, p.filehand\nFROM koa_nirc2 AS f JOIN koa_nirc2_products AS p ON p.raw_koaid = f.koaid\nWHERE f.targname = 'HR 8799'",
      },
    ],
    files: { column: 'filehand', root },
    embargo: EMBARGO,
  };
}

/** `count` is the size of the table of frames. */
export function productsTable(count: number): IncomingTable {
  const noise = new Random(1);
  const allRows = (): Row[] =>
    nightsWithFiles(count)
      .flatMap((night) => reductionsOf(framesOf(night)))
      .map(({ frame }) => rowOf(COLUMNS, frame, noise));
  return {
    fields: COLUMNS.map(({ field }) => field),
    description: DESCRIPTION,
    rows: () => Readable.from([allRows()]),
  };
}
