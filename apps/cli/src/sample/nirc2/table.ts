import { setImmediate as nextTurn } from 'node:timers/promises';
import { invalid } from '@almagest/archive';
import type { IncomingTable, Row } from '@almagest/formats';
import type { Descriptor } from '@almagest/ingest';
import { ARCHIVE_COLUMNS, FIRST_COLUMNS, LAST_COLUMNS } from './archive-columns';
import { rowOf, type SampleColumn } from './column';
import { framesOf, MAX_FRAMES } from './frames';
import { INSTRUMENT_COLUMNS } from './instrument-columns';
import { planNights, PROPRIETARY_FRAMES } from './nights';
import { OPTICS_COLUMNS } from './optics-columns';
import { Random } from './random';
import { CALIBRATION_RULES } from './rules';
import { TELESCOPE_COLUMNS } from './telescope-columns';
import { footprintAdql } from './wcs';

export const FRAMES = 'koa_nirc2';
export const PRODUCTS = 'koa_nirc2_products';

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

/** In the order of the names. */
export function columnsNamed(...names: string[]): SampleColumn[] {
  return names.flatMap((name) => COLUMNS.filter(({ field }) => field.name === name));
}

export const EMBARGO = { date: 'date_obs', months: 'propint', program: 'progid' };

const SHOWN = 'koaid, targname, ra, dec, utdatetime, airmass, elaptime, filehand';

/** `root` is the folder that `writeNirc2Files` has filled. */
export function nirc2Choices(root: string): Descriptor {
  return {
    principal:
      'koaid ra dec utdatetime targname koaimtyp filter camname elaptime airmass progid filehand'.split(
        ' ',
      ),
    key: ['koaid'],
    indexes: { btree: ['utdatetime', 'date_obs', 'progid'], trigram: ['koaid', 'targname'] },
    examples: [
      {
        name: 'One night of frames, with their files',
        query: `SELECT ${SHOWN}\nFROM koa_nirc2\nWHERE koaid LIKE '%20140906%'`,
      },
      {
        name: 'Frames within half a degree of a field',
        query: `SELECT ${SHOWN}\nFROM koa_nirc2\nWHERE CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', 238.0, 27.6, 0.5)) = 1`,
      },
    ],
    files: { column: 'filehand', root },
    embargo: EMBARGO,
    calibrations: CALIBRATION_RULES,
    products: [{ table: PRODUCTS, match: [{ frame: 'koaid', product: 'raw_koaid' }] }],
    obscore: {
      // The frames on the sky that have files.
      where: "koaimtyp = 'object' AND (date_obs = '2014-09-06' OR date_obs > '2024-01-01')",
      columns: {
        dataproduct_type: "'image'",
        calib_level: '1',
        obs_collection: "'Synthetic NIRC2'",
        obs_id: 'koaid',
        access_estsize: '32',
        target_name: 'targname',
        s_fov: 'SQRT(2) * naxis1 * pixscal1 / 3600',
        s_region: footprintAdql(),
        s_xel1: 'naxis1',
        s_xel2: 'naxis2',
        t_min: 'mjd_obs',
        t_max: 'mjd_obs + elaptime / 86400',
        t_exptime: 'elaptime',
        em_min: 'minwave / 1e6',
        em_max: 'maxwave / 1e6',
        o_ucd: "'phot.count'",
        facility_name: "'Synthetic'",
        instrument_name: "'NIRC2'",
      },
    },
  };
}

/** The same rows whenever it is read. */
export function nirc2Table(frames: number): IncomingTable {
  if (frames > MAX_FRAMES) throw invalid(`The sample can have at most ${MAX_FRAMES} rows.`);
  async function* rows(): AsyncGenerator<Row[]> {
    const noise = new Random(20_140_906);
    for (const night of planNights(frames)) {
      yield framesOf(night).map((frame) => rowOf(COLUMNS, frame, noise));
      // Lets Ctrl-C through.
      await nextTurn();
    }
  }
  return {
    fields: COLUMNS.map(({ field }) => field),
    description: DESCRIPTION,
    rowCount: frames + PROPRIETARY_FRAMES,
    rows,
  };
}
