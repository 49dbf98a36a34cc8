import { invalid } from '@almagest/archive';
import {
  FormatError,
  OpenFile,
  readTable,
  type IncomingField,
  type IncomingTable,
} from '@almagest/formats';
import { matchColumns, reordered } from '../columns/column-order';
import { withColumnNames } from '../columns/names';
import { notesOnSystems } from '../columns/systems';
import { widen } from '../columns/widening';
import { notesOnRowCounts, withReadMes, type FileOptions } from './cds-files';
import { readParquetFolder } from './parquet-folder';

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR:
    'It is a folder. For a table of the FITS headers in it, add --headers. It has no Parquet files.',
  EACCES: 'You may not read it.',
  ELOOP: 'It is a link that leads in a circle.',
  EIO: 'The disk cannot read it.',
};

const FEW_FILES = 3;

const REMEDIES: Readonly<Record<NonNullable<FormatError['option']>, string>> = {
  pick: 'Choose one by its number or name, as in --pick 2.',
  encoding: 'Or name its encoding, as in --encoding windows-1251.',
  dateOrder: 'Or add --date-order dmy or --date-order mdy.',
  decimal: 'Or add --decimal comma or --decimal point.',
  columns: 'Or name its columns, as in --columns a,b,c, or its header, as in --header-line 2.',
  separator: 'Or name its separator, as in --separator tab, or its CDS ReadMe, with --readme.',
};

const ADVICE: Readonly<Record<NonNullable<IncomingTable['settledBy']>[number], string>> = {
  columns:
    'To name the columns, add --columns a,b,c; ra and dec then give a position. To say which line is the header, add --header-line 1, or 0 for none.',
  separator: 'To say what separates the columns, name it, as in --separator space.',
  nulls: "If a mark stands for a missing value, name it, as in --null '*'.",
};

/** Puts the file's name before the description of a fault in it. Other errors pass through. */
export function inFile(name: string, error: unknown): unknown {
  if (error instanceof FormatError)
    return invalid(
      [`${name}:`, error.message, error.option && REMEDIES[error.option]].filter(Boolean).join(' '),
    );
  const cause = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? invalid(`${name}: ${cause}`) : error;
}

interface Part {
  readonly path: string;
  readonly table: IncomingTable;
}

/** Gives `use` files with the same columns, in any order, as one table, and the number of rows in each. */
export async function withFiles<Outcome>(
  paths: readonly string[],
  options: FileOptions,
  use: (table: IncomingTable, rowCounts: readonly number[]) => Promise<Outcome>,
): Promise<Outcome> {
  const opened: { close(): Promise<unknown> }[] = [];
  const parts: Part[] = [];
  try {
    const sources = await withReadMes(paths, options);
    for (const { path, describedBy } of sources) {
      try {
        const folder = await readParquetFolder(path, options);
        if (folder) {
          opened.push(folder);
          parts.push({ path, table: withColumnNames(folder) });
          continue;
        }
        const file = await OpenFile.open(path);
        opened.push(file);
        parts.push({
          path,
          table: withColumnNames(await readTable(file, { ...options, describedBy })),
        });
      } catch (error) {
        throw inFile(path, error);
      }
    }
    const table = joinParts(withAllColumns(parts, options.mayLack));
    const rowCounts = parts.map((part) => part.table.rowCount ?? 0);
    const notes = [...(table.notes ?? []), ...notesOnRowCounts(sources, rowCounts)];
    return await use({ ...table, notes }, rowCounts).catch((error: unknown) => {
      throw error instanceof FormatError
        ? inFile(paths.length > FEW_FILES ? 'The files' : paths.join(', '), error)
        : error;
    });
  } finally {
    await Promise.all(opened.map((file) => file.close()));
  }
}

/** Gives each file the columns that others have and that it may lack. */
function withAllColumns(parts: readonly Part[], mayLack: FileOptions['mayLack']): readonly Part[] {
  if (!mayLack) return parts;
  const optional = new Map(
    parts
      .flatMap(({ table }) => table.fields)
      .filter(mayLack)
      .map((field) => [field.name, field]),
  );
  return parts.map(({ path, table }) => {
    const lacking = [...optional.values()].filter(
      (field) => !table.fields.some(({ name }) => name === field.name),
    );
    if (lacking.length === 0) return { path, table };
    const fields = [...table.fields, ...lacking.map((field) => ({ ...field, blank: true }))];
    const rows = reordered(
      table,
      fields.map((_, index) => (index < table.fields.length ? index : -1)),
    );
    const note = `It lacks ${lacking.map(({ name }) => name).join(', ')}, so its rows have no values there.`;
    return { path, table: { ...table, fields, rows, notes: [...(table.notes ?? []), note] } };
  });
}

/** A note that many files have stands once. */
function notesOfParts(parts: readonly Part[]): string[] {
  const pathsOf = new Map<string, string[]>();
  for (const { path, table } of parts)
    for (const note of table.notes ?? [])
      if (!pathsOf.get(note)?.push(path)) pathsOf.set(note, [path]);
  return [...pathsOf].flatMap(([note, paths]) =>
    paths.length > FEW_FILES
      ? `${paths[0] ?? ''} and ${paths.length - 1} more files: ${note}`
      : paths.map((path) => `${path}: ${note}`),
  );
}

function joinParts(parts: readonly Part[]): IncomingTable {
  let fields: readonly IncomingField[] = parts[0]?.table.fields ?? [];
  const conflicts: string[] = [];
  const arranged = parts.map(({ path, table }) => {
    const order = matchColumns(fields, table.fields, `${path}: It`, 'the first file');
    const matched = order.flatMap((index) => table.fields[index] ?? []);
    conflicts.push(...notesOnSystems(fields, matched, path, 'the first file'));
    fields = fields.map((field, index) => widen(field, matched[index] ?? field));
    return reordered(table, order);
  });
  return {
    fields,
    description: parts[0]?.table.description,
    comments: parts[0]?.table.comments,
    rowCount: parts.reduce((sum, { table }) => sum + (table.rowCount ?? 0), 0),
    notes: [
      ...notesOfParts(parts),
      ...new Set(parts.flatMap(({ table }) => table.settledBy?.map((key) => ADVICE[key]) ?? [])),
      ...conflicts,
    ],
    async *rows() {
      for (const rows of arranged) yield* rows();
    },
  };
}
