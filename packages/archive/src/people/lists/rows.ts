import {
  cutLine,
  isLayoutLine,
  readTableOrText,
  type IncomingTable,
  type OpenFile,
  type PlainText,
  type ReadOptions,
} from '@almagest/formats';
import { invalid } from '../../errors';
import { KNOWN_COLUMNS, meaningOf } from './columns';

const MAX_BYTES = 16 * 1024 * 1024;
const MAX_ROWS = 100_000;

/** How far down the names of the columns are looked for. */
const HEADER_ROWS = 20;

/** A quoted cell may go on over this many lines. */
const MAX_LINES_IN_ROW = 200;

const SEPARATORS = [',', ';', '\t', '|'];

export interface ListRow {
  /** Where it is, as a message says it: `Line 7`. */
  readonly place: string;
  readonly cells: readonly string[];
}

export interface ListRows {
  /** What stands above the header, such as a title. */
  readonly above: readonly ListRow[];
  readonly header: ListRow;
  readonly body: readonly ListRow[];
  /** What was assumed in reading the file. */
  readonly notes: readonly string[];
}

/** The filled rows of a text file or a sheet, each cell as it was typed. */
export async function readRows(file: OpenFile, options: ReadOptions): Promise<ListRows> {
  if (file.size > MAX_BYTES) throw invalid(`It has more than the limit of ${MAX_BYTES} bytes.`);
  const content = await readTableOrText(file, { ...options, maxBytes: MAX_BYTES });
  const all = 'lines' in content ? await rowsOfText(content) : await rowsOfTable(content);
  const rows = all.filter(({ cells }) => cells.some(Boolean));
  const fits = rows.slice(0, HEADER_ROWS).map(({ cells }) => fitAsHeader(cells));
  const at = fits.findIndex((fit) => fit > 0 && fit === Math.max(...fits));
  const header = rows[at];
  if (!header)
    throw invalid(
      `Its first line must name the columns, as in "user,programs". They can be ${KNOWN_COLUMNS}.`,
    );
  return { above: rows.slice(0, at), header, body: rows.slice(at + 1), notes: content.notes ?? [] };
}

/** How many of the cells name a column, if one names that of the users. */
function fitAsHeader(cells: readonly string[]): number {
  // Otherwise "user;programs" would pass for one name.
  const meanings = cells.flatMap((cell) => (/[,;\t|]/.test(cell) ? [] : (meaningOf(cell) ?? [])));
  return meanings.includes('user') ? meanings.length : 0;
}

async function collect<Item>(batches: AsyncIterable<readonly Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const batch of batches)
    for (const item of batch)
      if (items.push(item) > MAX_ROWS)
        throw invalid(`It has more than the limit of ${MAX_ROWS} lines.`);
  return items;
}

async function rowsOfTable({ fields, rows }: IncomingTable): Promise<ListRow[]> {
  const body = (await collect(rows())).map((row, index) => ({
    // The reader of sheets passes over empty rows.
    place: `Filled row ${index + 1}`,
    cells: row.map((cell) => (typeof cell === 'string' ? cell.trim() : (cell?.join() ?? ''))),
  }));
  return [{ place: 'The header', cells: fields.map(({ name }) => name) }, ...body];
}

async function rowsOfText(text: PlainText): Promise<ListRow[]> {
  const lines = await collect(text.lines());
  const separator = separatorOf(lines);
  const rows: ListRow[] = [];
  for (let first = 0; first < lines.length;) {
    const { cells, length } = cutRow(lines, first, separator);
    rows.push({ place: `Line ${first + 1}`, cells });
    first += length;
  }
  return rows;
}

/** The one that makes the best header of some line. */
function separatorOf(lines: readonly string[]): string {
  const start = lines.filter((line) => line.trim()).slice(0, HEADER_ROWS);
  const fits = SEPARATORS.map((separator) =>
    Math.max(...start.map((line) => fitAsHeader(cutLine(line, separator) ?? []))),
  );
  return SEPARATORS[fits.indexOf(Math.max(...fits))] ?? ',';
}

/** The row that begins at a line, and how many lines it takes. */
function cutRow(
  lines: readonly string[],
  first: number,
  separator: string,
): { cells: string[]; length: number } {
  if (isLayoutLine(lines[first] ?? '')) return { cells: [], length: 1 };
  for (let length = 1; length <= MAX_LINES_IN_ROW; length++) {
    const cells = cutLine(lines.slice(first, first + length).join('\n'), separator);
    if (cells) return { cells, length };
    if (lines[first]?.startsWith('#')) return { cells: [], length };
  }
  throw invalid(`Line ${first + 1}: a quote is not closed, or text follows its end.`);
}
