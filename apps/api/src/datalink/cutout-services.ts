import { cutoutDescriptor, type Markup } from '@almagest/formats';
import { CUTOUT_SERVICE, type Link } from './link';
import type { LinksTable } from './links-table';

/** astroquery's client for CADC asks for so many IDs at once, and needs each in a descriptor of its own. */
const MAX_OWN_DESCRIPTORS = 20;

/** The column from which a shared descriptor reads the file to cut. */
export const FILE_ID = 'file_id' satisfies keyof Link;

/**
 * The descriptors for a table's rows for cutouts, and the rows as they name them. pyvo uses the first
 * descriptor for every row, even a calibration's, so that one must read its file from the row. It has no
 * XML ID, since pyvo drops a descriptor that has one from the links of an ID that do not name it.
 */
export function withCutoutServices(
  { fields, rows }: LinksTable,
  url: string,
): Pick<LinksTable, 'rows'> & { descriptors: Markup[] } {
  const service = fields.findIndex(({ name }) => name === 'service_def');
  const file = fields.findIndex(({ name }) => name === FILE_ID);
  if (!rows.some((cells) => cells[file])) return { rows, descriptors: [] };

  const descriptors = [cutoutDescriptor(url, { ref: FILE_ID })];
  const cutouts = rows.filter((cells) => cells[service] === CUTOUT_SERVICE);
  if (cutouts.length > MAX_OWN_DESCRIPTORS) {
    descriptors.push(cutoutDescriptor(url, { ref: FILE_ID }, CUTOUT_SERVICE));
    return { rows, descriptors };
  }
  const named = rows.map((cells) => {
    if (!cutouts.includes(cells)) return cells;
    const name = `${CUTOUT_SERVICE}-${descriptors.length}`;
    descriptors.push(cutoutDescriptor(url, { value: String(cells[file]) }, name));
    return cells.with(service, name);
  });
  return { rows: named, descriptors };
}
