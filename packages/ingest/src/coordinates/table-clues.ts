import type { IncomingTable, Row } from '@almagest/formats';
import { aboutCoordinates, frameMentioned, ICRS, readFrameName, showsDegrees } from '@almagest/sky';
import type { Candidate } from './candidates';
import { columnsOf } from './position-source';

// What a table says of its position outside the metadata of the position's own columns.

export type CluedTable = Pick<IncomingTable, 'fields' | 'rows' | 'comments' | 'description'>;

/** One odd value is a misprint. If a tenth of the rows cannot be hours, none is. */
export function withSexagesimalDegrees(
  candidate: Candidate,
  { fields }: CluedTable,
  sample: readonly Row[],
): Candidate {
  const [longitude] = candidate.columns;
  if (longitude?.type !== 'text' || candidate.columns.length > 2) return candidate;
  const place = fields.indexOf(longitude);
  const shown = sample.filter((row) => showsDegrees(String(row[place]).trim())).length;
  const isInDegrees =
    Boolean(candidate.frame) ||
    /^"?d+:m/.test(longitude.unit ?? '') ||
    (shown > 1 && shown >= sample.length / 10);
  return isInDegrees ? { ...candidate, source: { ...candidate.source, isInDegrees } } : candidate;
}

/** For a position whose own columns state no frame: the one in a column of equinoxes, or in the file's comments. */
export async function withFrameOfTable(
  candidate: Candidate,
  table: CluedTable,
): Promise<{ candidate: Candidate; notes: string[] }> {
  const { source } = candidate;
  if (candidate.frame ?? candidate.frames[0]) return { candidate, notes: [] };
  const label = columnsOf(source).join(', ');
  const equinox = await findEquinoxColumn(table);
  // In a table of headers, as Montage and KOA make them, the position has been converted already.
  if (equinox && table.fields.some(({ name }) => /^(crval1|naxis|instrume)$/.test(name)))
    return {
      candidate,
      notes: [
        `${label} were read as J2000, and the column ${equinox} was taken for a copy of the FITS keyword. Settle it with --frame.`,
      ],
    };
  if (equinox)
    return {
      candidate: { ...candidate, source: { ...source, equinox } },
      notes: [
        `${label} were converted from the equinox in the column ${equinox}. If they are J2000 in all rows, add --frame J2000.`,
      ],
    };

  const lines = aboutCoordinates([table.description ?? '', ...(table.comments ?? [])]);
  const [frame] = lines
    .flatMap((line) => frameMentioned(line) ?? [])
    .filter((name) => name !== ICRS);
  if (!frame) return { candidate, notes: [] };
  if (lines.some((line) => /J2000|ICRS/i.test(line) || frameMentioned(line) === ICRS))
    return {
      candidate,
      notes: [
        `The file's comments mention ${frame} as well as J2000. ${label} were read as J2000. Settle it with --frame.`,
      ],
    };
  return {
    candidate: { ...candidate, source: { ...source, frame } },
    notes: [`${label} were read as ${frame}, as the file's comments say. --frame overrules that.`],
  };
}

/** A column that gives some row another equinox than J2000. An epoch is one only if it is a classic year. */
async function findEquinoxColumn({ fields, rows }: CluedTable): Promise<string | undefined> {
  const column =
    fields.find(({ name }) => /^equ(inox|in)?$/.test(name)) ??
    fields.find(({ name }) => name === 'epoch');
  if (!column) return undefined;
  const place = fields.indexOf(column);
  let hasOther = false;
  for await (const batch of rows()) {
    const values = new Set(batch.flatMap((row) => (row[place] ? String(row[place]) : [])));
    const frames = [...values].map(readFrameName);
    if (column.name === 'epoch' && !frames.every((frame) => /^(ICRS|B19[05]0)$/.test(frame ?? '')))
      return undefined;
    hasOther ||= frames.some((frame) => frame && frame !== ICRS);
  }
  return hasOther ? column.name : undefined;
}
