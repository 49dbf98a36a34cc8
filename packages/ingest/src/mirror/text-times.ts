import {
  readTime,
  type Cell,
  type IncomingField,
  type IncomingTable,
  type Row,
} from '@almagest/formats';

// KOA's server declares a time as plain text, and writes it as Python prints it: with a space for the T,
// and as `None` if it is null. A null of any other type is an empty cell, so there `None` is a real word.

const PYTHON_NULL = 'None';
const PYTHON_TIME = /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d{1,6})?)?$/;

export function mayBeTime(cell: Cell | undefined): boolean {
  return cell === PYTHON_NULL || (typeof cell === 'string' && PYTHON_TIME.test(cell));
}

type CellKind = 'empty' | 'none' | 'date' | 'timestamp' | 'other';

export interface TimeClues {
  /** Asks the service what it writes for a null in a column. */
  readonly spellingOfNull: (field: IncomingField) => Promise<string | undefined>;
  /** Whether a column is to stay text, even if it holds only times. */
  readonly keepsText?: (field: IncomingField) => boolean;
}

/** The table with a type of time for each column of text that holds only times, and with its nulls as nulls. */
export async function withTimes(
  table: IncomingTable,
  { spellingOfNull, keepsText }: TimeClues,
): Promise<IncomingTable> {
  const kindsOfColumns = await surveyTexts(table);
  const columns: { field: IncomingField; noneIsNull: boolean }[] = [];
  for (const [index, field] of table.fields.entries()) {
    const kinds = kindsOfColumns[index] ?? new Set();
    const noneIsNull =
      kinds.has('none') && !kinds.has('empty') && (await spellingOfNull(field)) === PYTHON_NULL;
    const hasWords = kinds.has('other') || (kinds.has('none') && !noneIsNull);
    const isText = hasWords || keepsText?.(field);
    columns.push({ field: isText ? field : asTime(field, kinds), noneIsNull });
  }

  const readers = columns.map(({ field: { type }, noneIsNull }) => (cell: Cell): Cell => {
    if (typeof cell !== 'string') return cell;
    if (noneIsNull && cell === PYTHON_NULL) return null;
    return type === 'date' || type === 'timestamp' ? (readTime(cell) ?? cell) : cell;
  });
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of table.rows())
      yield batch.map((row) => readers.map((read, index) => read(row[index] ?? null)));
  }
  return { ...table, fields: columns.map(({ field }) => field), rows };
}

function asTime(field: IncomingField, kinds: ReadonlySet<CellKind>): IncomingField {
  if (kinds.has('timestamp')) return { ...field, type: 'timestamp' };
  if (kinds.has('date')) return { ...field, type: 'date' };
  return kinds.has('none') ? { ...field, type: 'timestamp', blank: true } : field;
}

/** The kinds of cell in each column of text. Other columns get none. */
async function surveyTexts({ fields, rows }: IncomingTable): Promise<Set<CellKind>[]> {
  const columns = fields.map(({ type }, index) => ({ type, index, kinds: new Set<CellKind>() }));
  const texts = columns.filter(({ type }) => type === 'text');
  for await (const batch of rows())
    for (const { index, kinds } of texts) for (const row of batch) kinds.add(kindOf(row[index]));
  return columns.map(({ kinds }) => kinds);
}

function kindOf(cell: Cell | undefined): CellKind {
  if (typeof cell !== 'string') return 'empty';
  if (cell === PYTHON_NULL) return 'none';
  if (!PYTHON_TIME.test(cell) || !readTime(cell)) return 'other';
  return cell.includes(' ') ? 'timestamp' : 'date';
}
