import type { ResolvedName } from '../../contract';
import { address, getJson } from '../service/http';
import type { Upload } from '../service/tap';
import { readPosition, type Position } from './position';

/** Each name costs a request, here and perhaps at the resolver. */
const MAX_NAMES = 200;

export interface Located {
  readonly position: Position;
  /** Where a name was found. */
  readonly source?: string;
}

export async function locate(text: string): Promise<Located> {
  const position = readPosition(text);
  if (position) return { position };
  // An unknown name is an answer, not a failed request.
  const found = await getJson<ResolvedName | { unknown: string }>(
    address('/api/resolve', { name: text.trim() }),
  );
  if ('unknown' in found) throw new Error(found.unknown);
  return { position: [found.ra, found.dec], source: found.source };
}

interface Target {
  readonly label: string;
  readonly position: Position | undefined;
}

/** A line is a position, a name, or a label and a position with a comma, semicolon or tab between. */
function readTarget(line: string): Target {
  const [, label, rest = ''] = /^("[^"]*"|[^,;\t]*)[,;\t](.*)$/.exec(line) ?? [];
  const isLabelled =
    label !== undefined &&
    (/[,;\t]/.test(rest) || (/^"?[a-z]/i.test(label) && !/^(l ?=|gal)/i.test(label)));
  const position = readPosition((isLabelled ? rest : line).replace(/\t/g, ' '));
  if (isLabelled && !position) throw new Error('A position must follow the label.');
  return { label: isLabelled ? label.replace(/^"|"$/g, '').trim() : line, position };
}

/** The list as the table `TAP_UPLOAD.targets`. Throws for the first line that cannot be placed. */
export async function targetTable(list: string): Promise<Upload> {
  const rows: string[] = [];
  let names = 0;
  for (const [index, written] of list.split(/\r\n?|\n/).entries()) {
    const line = written.trim();
    if (!line || line.startsWith('#') || (rows.length === 0 && /\bra\b.*\bdec?\b/i.test(line)))
      continue;
    try {
      const { label, position } = readTarget(line);
      if (!position && ++names > MAX_NAMES)
        throw new Error(`A list can have at most ${MAX_NAMES} names without positions.`);
      const [ra, dec] = position ?? (await locate(label)).position;
      const text = label
        .replace(/[&<]/g, (mark) => (mark === '&' ? '&amp;' : '&lt;'))
        .replaceAll(']]>', ']]&gt;');
      rows.push(
        `<TR><TD>${rows.length + 1}</TD><TD>${text}</TD><TD>${ra}</TD><TD>${dec}</TD></TR>\n`,
      );
    } catch (error) {
      throw new Error(`Line ${index + 1} of the targets: ${(error as Error).message}`, {
        cause: error,
      });
    }
  }
  if (rows.length === 0) throw new Error('Paste some targets, or open a file of them.');
  return { name: 'targets', file: new File([HEAD, ...rows, TAIL], 'targets.vot') };
}

/** A VOTable, so that a label such as 007 stays text. */
const HEAD = `<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3"><RESOURCE><TABLE>
<FIELD name="n" datatype="int"/><FIELD name="target" datatype="unicodeChar" arraysize="*"/>
<FIELD name="ra" datatype="double" unit="deg"/><FIELD name="dec" datatype="double" unit="deg"/>
<DATA><TABLEDATA>
`;
const TAIL = '</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>\n';

/** Excel saves "Unicode text" as UTF-16. */
export async function readTextFile(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return text.includes('\uFFFD') ? new TextDecoder('windows-1252').decode(bytes) : text;
}
