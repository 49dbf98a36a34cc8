import { Readable, pipeline } from 'node:stream';
import { CsvError, parse, type Options } from 'csv-parse';
import { FormatError, MAX_RECORD_LENGTH } from '../input/incoming-table';
import type { TextFile } from '../input/text-file';

export interface Dialect {
  readonly delimiter: string;
  /** Plain TSV has no quoting: a value can begin with a quote. */
  readonly quoted: boolean;
  /** The lines above the header. */
  readonly skippedLines: number;
}

export interface RawRecord {
  /** Where it begins. */
  readonly line: number;
  readonly cells: string[];
}

const BATCH_SIZE = 1000;

export function parserOptions({
  delimiter,
  quoted,
}: Pick<Dialect, 'delimiter' | 'quoted'>): Options {
  return {
    delimiter,
    quote: quoted && '"',
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    // An inch mark inside a value: 120" x 0.7"
    relax_quotes: true,
    trim: delimiter !== '\t' && delimiter !== ' ',
    max_record_size: MAX_RECORD_LENGTH,
  };
}

/** The header and the rows of a delimited file, as they are. */
export async function* readRawRecords(
  file: TextFile,
  dialect: Dialect,
): AsyncGenerator<RawRecord[]> {
  const text = Readable.from(withoutLines(file.pieces(), dialect.skippedLines));
  const records: AsyncIterable<string[]> = pipeline(
    text,
    parse(parserOptions(dialect)),
    () => undefined,
  );
  let line = dialect.skippedLines + 1;
  let batch: RawRecord[] = [];
  let size = 0;
  try {
    for await (const cells of records) {
      batch.push({ line: line++, cells });
      for (const cell of cells) {
        size += cell.length;
        if (cell.includes('\n')) line += cell.split('\n').length - 1;
      }
      if (batch.length < BATCH_SIZE && size < 1e6) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? `a row is longer than the limit of ${MAX_RECORD_LENGTH} characters`
        : 'a quote is not closed';
    throw new FormatError(`At or after line ${line}: ${cause}.`);
  }
  yield batch;
}

async function* withoutLines(pieces: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let remaining = count;
  let rest = '';
  for await (const piece of pieces) {
    rest += piece;
    for (let end; remaining > 0 && (end = /\r\n|\n|\r(?!$)/.exec(rest)); remaining--)
      rest = rest.slice(end.index + end[0].length);
    if (remaining > 0) continue;
    yield rest;
    rest = '';
  }
}
