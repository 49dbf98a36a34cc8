import { ANY_TYPE, ColumnSurvey } from '../input/column-survey';
import { FormatError, type IncomingTable } from '../input/incoming-table';
import type { TextFile } from '../input/text-file';
import { surveyTextTable, type TextRecord } from '../input/text-table';
import { readReal } from '../input/text-values';
import { sniffDialect } from './dialect';
import { readRawRecords, type Dialect, type RawRecord } from './records';

/** CSV and its relatives. */
export async function readDelimited(file: TextFile): Promise<IncomingTable> {
  const dialect = sniffDialect(file.head);
  const names = await readNames(file, dialect);
  const columns = names.map((name) => ({
    name,
    survey: new ColumnSurvey(ANY_TYPE, dialect.delimiter === ';'),
  }));
  return surveyTextTable(columns, () => readRecords(file, dialect, names.length));
}

async function readNames(file: TextFile, dialect: Dialect): Promise<string[]> {
  for await (const [header] of readRawRecords(file, dialect)) {
    if (!header || isBlank(header)) break;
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
    return names;
  }
  throw new FormatError('It has no header row.');
}

function isBlank({ cells }: RawRecord): boolean {
  return cells.every((cell) => cell.trim() === '');
}

async function* readRecords(
  file: TextFile,
  dialect: Dialect,
  width: number,
): AsyncGenerator<TextRecord[]> {
  for await (const batch of readRawRecords(file, dialect)) {
    yield batch
      .filter((record) => record.line > dialect.skippedLines + 1 && !isBlank(record))
      .filter(({ cells }) => cells.length === width || !cells[0]?.startsWith('#'))
      .map((record) => fitToWidth(record, width));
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
