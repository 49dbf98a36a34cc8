import type { Field } from '../field';
import { ANY_TYPE } from '../input/column-survey';
import { excerpt, FormatError, type IncomingTable } from '../input/incoming-table';
import type { ReadOptions } from '../input/read-options';
import type { TextFile } from '../input/text-file';
import { surveyTextTable, type TextRecord } from '../input/text-table';
import { readReal } from '../input/text-values';
import { hasNumbers, sniffDialect, titleOf } from './dialect';
import { readRawRecords, type Dialect } from './records';
import type { RawRecord } from './splitter';

interface Header {
  readonly names: readonly string[];
  readonly units: readonly (string | undefined)[];
  /** Where its last row begins. */
  readonly line: number;
}

/** CSV and its relatives. */
export async function readDelimited(file: TextFile, options: ReadOptions): Promise<IncomingTable> {
  const dialect = sniffDialect(file.head);
  const header = await readHeader(file, dialect);
  const described = describedColumns(file.head);
  const columns = header.names.map((name, index) => ({
    name,
    unit: header.units[index],
    ...described.get(name),
    allowed: ANY_TYPE,
  }));
  const records = (): AsyncGenerator<TextRecord[]> => readRecords(file, dialect, header);
  const table = await surveyTextTable(
    { columns, records, semicolons: dialect.delimiter === ';' },
    options,
  );
  const title = titleOf(file.head, dialect);
  if (title === undefined) return table;
  const note = `The header was taken from line ${dialect.skippedLines + 1}, and ${excerpt(title)} above it for a title.`;
  return { ...table, notes: [note, ...(table.notes ?? [])] };
}

async function readHeader(file: TextFile, dialect: Dialect): Promise<Header> {
  const first: RawRecord[] = [];
  for await (const batch of readRawRecords(file, dialect))
    if (first.push(...batch.slice(0, 3)) >= 3) break;
  const [header, second, third] = first;
  if (!header || isBlank(header)) throw new FormatError('It has no header row.');

  const names = header.cells.map((cell, index) =>
    (index === 0 ? cell.replace(/^#\s*(?=\S)/, '') : cell).trim(),
  );
  // A spreadsheet pads its rows with empty columns.
  while (names.at(-1) === '') names.pop();
  if (names.every((name) => readReal(name) !== undefined)) {
    throw new FormatError(
      `Line ${header.line} holds numbers where the names of the columns should be. Add a header row.`,
    );
  }

  // VizieR puts units and then dashes under the names. People put units in brackets.
  const isRule = (record: RawRecord | undefined): boolean =>
    record?.cells.every((cell) => /^-+$/.test(cell)) ?? false;
  const hasUnitsAndRule =
    isRule(third) && third?.cells.some((cell) => cell.length > 2) && !hasNumbers(second?.cells);
  const rule = isRule(second) && names.length > 1 ? second : hasUnitsAndRule ? third : undefined;
  const bracketed =
    second &&
    !isBlank(second) &&
    second.cells.every(
      (cell) => /^(\[[^,\]]*\]|\([^,)]*\)|)$/.test(cell) && !/^.[\d. +-]+.$/.test(cell),
    );
  const unitRow = bracketed || (rule && rule === third) ? second : undefined;
  const units =
    unitRow?.cells.map(
      (cell) =>
        cell
          .trim()
          .replace(/^[[("](.*)[\])"]$/, '$1')
          .replace(/^-+$/, '') || undefined,
    ) ?? [];
  return { names, units, line: (rule ?? unitRow ?? header).line };
}

/** The Exoplanet Archive's comments: `# COLUMN name: description [unit]`. */
function describedColumns(head: string): Map<string, Pick<Field, 'description' | 'unit'>> {
  const comments = [...head.matchAll(/^"?# *COLUMN (\S+):([^\r\n\0]{0,500})/gm)];
  return new Map(
    comments.map(([, name = '', rest = '']) => {
      const [, description, unit] =
        /^(.*?)(?:\[([^[\]]*)\])?$/.exec(rest.replace(/[",;\s]*$/, '')) ?? [];
      return [name, { description: description?.trim(), unit }];
    }),
  );
}

function isBlank({ cells }: RawRecord): boolean {
  return cells.every((cell) => cell.trim() === '');
}

async function* readRecords(
  file: TextFile,
  dialect: Dialect,
  { names, line }: Header,
): AsyncGenerator<TextRecord[]> {
  for await (const batch of readRawRecords(file, dialect)) {
    yield batch
      .filter((record) => record.line > line && !isBlank(record))
      .filter(({ cells }) => cells.length === names.length || !cells[0]?.startsWith('#'))
      .map((record) => fitToWidth(record, names.length));
  }
}

export function fitToWidth({ line, cells }: RawRecord, width: number): TextRecord {
  while (cells.length > width && cells.at(-1)?.trim() === '') cells.pop();
  if (cells.length !== width)
    throw new FormatError(
      `Line ${line} has ${cells.length} values, but the header has ${width} columns.`,
    );
  return { line, cells: cells.map((cell) => (cell === '' ? null : cell)) };
}
