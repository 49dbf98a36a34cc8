import {
  FormatError,
  OpenFile,
  readTable,
  type Field,
  type FieldType,
  type IncomingField,
  type IncomingTable,
  type Row,
} from '@almagest/formats';
import { invalid, quoted } from '../errors';
import { columnNames } from './names';

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder.',
  EACCES: 'You may not read it.',
};

/** Each type holds the values of those before it. */
const WIDENINGS: readonly (readonly FieldType[])[] = [
  ['short', 'int', 'long'],
  ['short', 'int', 'double'],
  ['float', 'double'],
  ['date', 'timestamp'],
];

/** Puts the file's name before the description of a fault in it. */
export function inFile(name: string, error: unknown): unknown {
  const cause =
    error instanceof FormatError
      ? error.message
      : FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? invalid(`${name}: ${cause}`) : error;
}

/** Files with the same columns, in any order, as one table. */
export async function readFiles(paths: readonly string[]): Promise<IncomingTable> {
  const parts: { path: string; table: IncomingTable; order: number[] }[] = [];
  let fields: readonly IncomingField[] = [];
  for (const path of paths) {
    const table = await OpenFile.open(path)
      .then((file) => readTable(file))
      .catch((error: unknown) => {
        throw inFile(path, error);
      });
    if (parts.length === 0) fields = table.fields;
    const order = matchColumns(fields, table.fields, path);
    fields = fields.map((field, index) =>
      widen(field, table.fields[order[index] ?? index] ?? field),
    );
    parts.push({ path, table, order });
  }

  async function* rows(): AsyncGenerator<readonly Row[]> {
    for (const { path, table, order } of parts) {
      const inOrder = order.every((from, to) => from === to);
      try {
        for await (const batch of table.rows())
          yield inOrder ? batch : batch.map((row) => order.map((from) => row[from] ?? null));
      } catch (error) {
        throw inFile(path, error);
      }
    }
  }
  return { fields, description: parts[0]?.table.description, rows };
}

/** Where the file has each of the wanted columns. */
function matchColumns(wanted: readonly Field[], found: readonly Field[], path: string): number[] {
  const [expected = [], actual = []] = [wanted, found].map((fields) =>
    columnNames(fields.map(({ name }) => name)),
  );
  const missing = expected.find((name) => !actual.includes(name));
  const extra = actual.find((name) => !expected.includes(name));
  if (missing)
    throw invalid(`${path}: It lacks the column ${quoted(missing)}, which the first file has.`);
  if (extra)
    throw invalid(`${path}: It has a column ${quoted(extra)}, which the first file lacks.`);
  return expected.map((name) => actual.indexOf(name));
}

function widen(a: IncomingField, b: IncomingField): IncomingField {
  if (a.blank || b.blank)
    return a.blank ? { ...a, type: b.type, unicode: b.unicode, blank: b.blank } : a;
  const unicode = a.unicode || b.unicode;
  if (a.type === b.type) return { ...a, unicode };
  const chain = WIDENINGS.find((types) => types.includes(a.type) && types.includes(b.type));
  return {
    ...a,
    unicode,
    type: chain?.findLast((type) => type === a.type || type === b.type) ?? 'text',
  };
}
