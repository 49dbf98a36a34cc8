import type { Field } from '../field';
import { ColumnSurvey, type InferredType } from './column-survey';
import { findConventions } from './conventions';
import {
  excerpt,
  FormatError,
  requireColumnCount,
  type IncomingTable,
  type Row,
} from './incoming-table';
import type { ReadOptions } from './read-options';

export interface TextRecord {
  readonly line: number;
  /** One for each column. */
  readonly cells: readonly (string | null)[];
}

export interface TextColumn extends Omit<Field, 'type'> {
  readonly allowed: readonly InferredType[];
}

export interface TextTable {
  readonly columns: readonly TextColumn[];
  readonly records: () => AsyncIterable<readonly TextRecord[]>;
  /** Semicolons between values suggest decimal commas. */
  readonly semicolons?: boolean;
}

/** Reads a text format twice: once for the types of its columns, and then for their values. */
export async function surveyTextTable(
  { columns: given, records: allRecords, semicolons = false }: TextTable,
  options: ReadOptions,
): Promise<IncomingTable> {
  requireColumnCount(given.length);
  const names = given.map(({ name }) => name);
  const columns = given.map(({ allowed, ...field }) => ({
    name: field.name,
    field,
    survey: new ColumnSurvey(
      field.name,
      options.keepsText?.(field.name, names) ? ['text'] : allowed,
    ),
  }));
  const refuse = (line: number, index: number, cause: string): never => {
    throw new FormatError(`Line ${line}, column ${excerpt(columns[index]?.name ?? '')}: ${cause}.`);
  };

  // Files that were joined, or laid out for printing, have their header more than once.
  const isHeader = ({ cells }: TextRecord): boolean =>
    names.length > 1 && cells.every((cell, index) => cell?.trim() === names[index]);
  let repeatedAt: number | undefined;
  async function* records(): AsyncGenerator<readonly TextRecord[]> {
    for await (const batch of allRecords()) {
      const repeated = batch.find(isHeader);
      repeatedAt ??= repeated?.line;
      const rows = repeated ? batch.filter((record) => !isHeader(record)) : batch;
      yield options.nulls ? rows.map(withNulls(options.nulls)) : rows;
    }
  }

  let rowCount = 0;
  let last: TextRecord | undefined;
  for await (const batch of records()) {
    rowCount += batch.length;
    last = batch.at(-1) ?? last;
    for (const { line, cells } of batch) {
      cells.forEach((text, index) => {
        if (text === null) return;
        if (text.includes('\0')) refuse(line, index, 'text cannot hold the character U+0000');
        if (!columns[index]?.survey.add(text, line))
          refuse(line, index, `${excerpt(text)} is not of the declared type`);
      });
    }
  }

  const conventions = findConventions(columns, options, semicolons);
  const settled = withEmptyColumns(
    columns.map(({ field, survey }) => ({ field, survey, ...survey.settle(conventions) })),
  );
  const toRow = ({ line, cells }: TextRecord): Row =>
    cells.map((text, index) => {
      const value = text === null ? null : settled[index]?.read(text);
      return value === undefined
        ? refuse(line, index, 'the file changed while it was read')
        : value;
    });
  return {
    fields: settled.map(({ field, type, survey: { unicode, blank } }) => ({
      ...field,
      type,
      blank,
      unicode: unicode && type === 'text',
    })),
    rowCount,
    notes: [...conventions.notes, ...noteOnTotals(last), ...noteOnRepeat(repeatedAt)],
    settledBy: columns.some(({ survey }) => survey.oddOne) ? ['nulls'] : [],
    async *rows() {
      for await (const batch of records()) yield batch.map(toRow);
    },
  };
}

function withNulls(marks: readonly string[]): (record: TextRecord) => TextRecord {
  const numbers = marks.map(Number).filter(Number.isFinite);
  const isNull = (text: string): boolean =>
    marks.includes(text) || (text !== '' && numbers.includes(Number(text)));
  return ({ line, cells }) => ({
    line,
    cells: cells.map((cell) => (cell !== null && isNull(cell.trim()) ? null : cell)),
  });
}

type Settled = { readonly survey: ColumnSurvey } & ReturnType<ColumnSurvey['settle']>;

/** A column that has only `NA` is empty, if that word stands for null among the file's numbers. */
function withEmptyColumns<Column extends Settled>(columns: readonly Column[]): Column[] {
  const words = new Set(
    columns.flatMap(({ type, survey }) => (type === 'text' ? [] : [...survey.wordsForNull])),
  );
  return columns.map((column) =>
    column.survey.blank
      ? { ...column, read: (text: string) => (words.has(text.trim()) ? null : text) }
      : column,
  );
}

function noteOnRepeat(line: number | undefined): string[] {
  return line === undefined ? [] : [`Line ${line} repeats the header. Such lines were left out.`];
}

function noteOnTotals(last: TextRecord | undefined): string[] {
  const label = last?.cells.find((cell) => cell !== null)?.trim() ?? '';
  return last && /^((grand )?totals?|sum|mean|average):?$/i.test(label)
    ? [`Line ${last.line} begins with ${excerpt(label)}, and was read as a row like the others.`]
    : [];
}
