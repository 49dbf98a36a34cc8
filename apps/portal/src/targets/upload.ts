// The list as the table TAP_UPLOAD.targets. It is a VOTable, so that a label such as 007 stays text.
// It also records the lines that were left out and the targets that were placed at a telescope's
// pointing, so that the result of its job can name them.

import type { Upload } from '../service/tap';
import type { Line } from './list-reading';

export const UPLOAD_NAME = 'targets';

const LEFT_OUT = 'left_out';
const AT_POINTING = 'at_pointing';
const HEAD = `<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3"><RESOURCE><TABLE>
<FIELD name="n" datatype="int"><DESCRIPTION>Line of the list</DESCRIPTION></FIELD>
<FIELD name="target" datatype="unicodeChar" arraysize="*"/>
<FIELD name="ra" datatype="double" unit="deg"/><FIELD name="dec" datatype="double" unit="deg"/>
<DATA><TABLEDATA>
`;

function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A row of a VOTable. */
export function tableRow(cells: readonly (string | number)[]): string {
  return `<TR>${cells.map((cell) => `<TD>${escaped(String(cell))}</TD>`).join('')}</TR>\n`;
}

function info(name: string, value: string): string {
  return `<INFO name="${name}" value="${escaped(value)}"/>\n`;
}

function remarkOn({ line, label, problem = '' }: Line): string {
  return problem.includes(`"${label}"`)
    ? `Line ${line}: ${problem}`
    : `Line ${line}, “${label}”: ${problem}`;
}

/** Throws if no line gives a target. */
export function toUpload(lines: readonly Line[]): Upload {
  const rows = lines.flatMap(({ line, label, position }) =>
    position ? tableRow([line, label, ...position]) : [],
  );
  const leftOut = lines.filter(({ position }) => !position);
  if (rows.length === 0)
    throw new Error(
      leftOut[0]
        ? `No line of the list gives a target. Line ${leftOut[0].line}: ${leftOut[0].problem}`
        : 'The list has no targets. Type some, or open a file of them.',
    );
  const remarks = [
    ...leftOut.map((line) => info(LEFT_OUT, remarkOn(line))),
    ...lines.filter(({ isPointing }) => isPointing).map(({ label }) => info(AT_POINTING, label)),
  ];
  const parts = [HEAD, rows.join(''), '</TABLEDATA></DATA></TABLE>\n', remarks.join('')];
  return {
    name: UPLOAD_NAME,
    file: new File([...parts, '</RESOURCE></VOTABLE>\n'], `${UPLOAD_NAME}.vot`),
  };
}

export interface SentTarget {
  readonly line: number;
  readonly label: string;
  readonly ra: string;
  readonly dec: string;
}

export interface SentList {
  readonly targets: readonly SentTarget[];
  /** For each line that was left out, its text and the cause. */
  readonly leftOut: readonly string[];
  /** The labels of the targets whose position is where a telescope pointed. */
  readonly atPointings: readonly string[];
}

/** Undefined for a file that `toUpload` did not write. */
export async function fromUpload({ file }: Upload): Promise<SentList | undefined> {
  if ((await file.slice(0, HEAD.length).text()) !== HEAD) return undefined;
  const table = new DOMParser().parseFromString(await file.text(), 'text/xml');
  const cells = Array.from(table.querySelectorAll('TD'), (cell) => cell.textContent);
  const valuesOf = (name: string): string[] =>
    Array.from(
      table.querySelectorAll(`INFO[name="${name}"]`),
      (element) => element.getAttribute('value') ?? '',
    );
  return {
    targets: Array.from({ length: cells.length / 4 }, (_, row) => {
      const [line, label = '', ra = '', dec = ''] = cells.slice(4 * row, 4 * row + 4);
      return { line: Number(line), label, ra, dec };
    }),
    leftOut: valuesOf(LEFT_OUT),
    atPointings: valuesOf(AT_POINTING),
  };
}
