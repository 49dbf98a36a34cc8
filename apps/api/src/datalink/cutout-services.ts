import { cutoutDescriptor, type Markup } from '@almagest/formats';
import { CUTOUT_SERVICE } from './link';
import type { LinksTable } from './links-table';

/** astroquery's client for CADC asks for so many IDs at once, and needs each in a descriptor of its own. */
const MAX_OWN_DESCRIPTORS = 20;

/**
 * The descriptors for a table's rows for cutouts, and the rows as they name them. pyvo uses the first
 * descriptor for every row, so that one must read its ID from the row.
 */
export function withCutoutServices(
  { fields, rows }: LinksTable,
  url: string,
): Pick<LinksTable, 'rows'> & { descriptors: Markup[] } {
  const column = fields.findIndex(({ name }) => name === 'service_def');
  const cutouts = rows.filter((cells) => cells[column] === CUTOUT_SERVICE);
  if (cutouts.length === 0) return { rows, descriptors: [] };
  if (cutouts.length > MAX_OWN_DESCRIPTORS)
    return { rows, descriptors: [cutoutDescriptor(url, { ref: 'ID' }, CUTOUT_SERVICE)] };

  const descriptors = [cutoutDescriptor(url, { ref: 'ID' })];
  const named = rows.map((cells) => {
    if (!cutouts.includes(cells)) return cells;
    const service = `${CUTOUT_SERVICE}-${descriptors.length}`;
    descriptors.push(cutoutDescriptor(url, { value: String(cells[0]) }, service));
    return cells.with(column, service);
  });
  return { rows: named, descriptors };
}
