// The ADQL that selects the files which a target list matched, and the cutouts around its targets.

import { formatName } from '@almagest/adql';
import type { Upload } from '../service/tap';
import type { MatchQuery } from './crossmatch';
import { tableRow } from './upload';

/** The name of the upload that narrows the matches. */
const CHOSEN_NAME = 'chosen_matches';

const CHOSEN_HEAD = `<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3"><RESOURCE><TABLE>
<FIELD name="target" datatype="unicodeChar" arraysize="*"/>
<FIELD name="matched_file" datatype="unicodeChar" arraysize="*"/>
<DATA><TABLEDATA>
`;

/** What a target list matched in a table with files. */
export interface FileMatches extends Pick<MatchQuery, 'clauses'> {
  /** The table's column that names the files. */
  readonly column: string;
}

export function matchedFilesQuery({ clauses, column }: FileMatches): string {
  return `SELECT DISTINCT t.${formatName(column)}${clauses}`;
}

/** The upload that narrows the cutouts to these pairs of a target's label and a file. */
export function chosenUpload(chosen: readonly (readonly [target: string, file: string])[]): Upload {
  const rows = [...new Set(chosen.map(tableRow))].join('');
  const parts = [CHOSEN_HEAD, rows, '</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>\n'];
  return { name: CHOSEN_NAME, file: new File(parts, `${CHOSEN_NAME}.vot`) };
}

/** A row for each pair of a target and a file. `isNarrowed` keeps only the pairs of a `chosenUpload`. */
function pairs({ clauses, column }: FileMatches, isNarrowed: boolean): string {
  const all = `SELECT DISTINCT t.${formatName(column)} AS matched_file, u.n, u.target, u.ra, u.dec${clauses}`;
  const narrowing = `JOIN TAP_UPLOAD.${CHOSEN_NAME} AS c ON c.matched_file = m.matched_file AND c.target = m.target`;
  return `FROM (${all}\n) AS m ${isNarrowed ? narrowing : ''}\nWHERE m.matched_file IS NOT NULL`;
}

export function cutoutCountQuery(matches: FileMatches, isNarrowed: boolean): string {
  return `SELECT COUNT(*) ${pairs(matches, isNarrowed)}`;
}

/** With the columns that /soda/zip takes. The radius is in degrees. */
export function cutoutsQuery(matches: FileMatches, isNarrowed: boolean, radius: number): string {
  return `SELECT m.matched_file, m.ra, m.dec, CAST(${radius} AS DOUBLE PRECISION) AS radius, m.target ${pairs(matches, isNarrowed)}\nORDER BY m.n, m.matched_file`;
}
