import type { Field } from '../field';
import type { ColumnSurvey } from './column-survey';
import { excerpt, FormatError, type IncomingTable, type Row } from './incoming-table';

export interface TextRecord {
  readonly line: number;
  /** One for each column. */
  readonly cells: readonly (string | null)[];
}

export interface TextColumn extends Omit<Field, 'type'> {
  readonly survey: ColumnSurvey;
}

/** Reads a text format twice: once for the types of its columns, and then for their values. */
export async function surveyTextTable(
  columns: readonly TextColumn[],
  records: () => AsyncIterable<readonly TextRecord[]>,
): Promise<IncomingTable> {
  const refuse = (line: number, index: number, cause: string): never => {
    throw new FormatError(`Line ${line}, column ${excerpt(columns[index]?.name ?? '')}: ${cause}.`);
  };

  for await (const batch of records()) {
    for (const { line, cells } of batch) {
      cells.forEach((text, index) => {
        if (text?.includes('\0')) refuse(line, index, 'text cannot hold the character U+0000');
        if (text !== null && !columns[index]?.survey.add(text))
          refuse(line, index, `${excerpt(text)} is not of the declared type`);
      });
    }
  }

  const readers = columns.map(({ survey }) => survey.reader());
  const toRow = ({ line, cells }: TextRecord): Row =>
    cells.map((text, index) => {
      const value = text === null ? null : readers[index]?.(text);
      return value === undefined
        ? refuse(line, index, 'the file changed while it was read')
        : value;
    });
  return {
    fields: columns.map(({ survey: { type, unicode, blank }, ...field }) => ({
      ...field,
      type,
      blank,
      unicode: unicode && type === 'text',
    })),
    async *rows() {
      for await (const batch of records()) yield batch.map(toRow);
    },
  };
}
