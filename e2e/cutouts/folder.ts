import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeFitsHeader } from '@almagest/formats';
import type { Descriptor } from '@almagest/ingest';
import { publish } from '../harness/database';
import { scratchFolder } from '../harness/shared';

/** A folder whose files become a table. A file's ID is the table's name, a slash and the file's name. */
export function tableFolder(table: string) {
  const root = scratchFolder();
  const folder = join(root, table);
  mkdirSync(folder);
  const publishFiles = (more: Descriptor = {}) => {
    const rows = readdirSync(folder).map((name) => [`${table}/${name}`]);
    return publish(table, ['filehand text'], rows, {
      files: { column: 'filehand', root },
      ...more,
    });
  };
  return { root, folder, publishFiles };
}

/** Pixels of 1″, with (150, 2) at the middle of pixel (50, 50). */
export const TANGENT_WCS = {
  ...{ CTYPE1: 'RA---TAN', CTYPE2: 'DEC--TAN', CRVAL1: 150, CRVAL2: 2, CRPIX1: 50, CRPIX2: 50 },
  ...{ CDELT1: -1 / 3600, CDELT2: 1 / 3600 },
};

/** A synthetic square image of bytes. */
export function squareImage(side: number, cards: Record<string, string | number> = TANGENT_WCS) {
  const header = { SIMPLE: true, BITPIX: 8, NAXIS: 2, NAXIS1: side, NAXIS2: side, ...cards };
  const data = Buffer.alloc(2880 * Math.ceil((side * side) / 2880), 'pattern');
  return Buffer.concat([writeFitsHeader(Object.entries(header)), data]);
}
