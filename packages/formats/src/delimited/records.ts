import type { TextFile } from '../input/text-file';
import { RecordSplitter, type Punctuation, type RawRecord } from './splitter';

export interface Dialect extends Punctuation {
  /** The lines above the header. */
  readonly skippedLines: number;
}

/** The header and the rows of a delimited file, as they are. */
export async function* readRawRecords(
  file: TextFile,
  dialect: Dialect,
): AsyncGenerator<RawRecord[]> {
  const splitter = new RecordSplitter(dialect, dialect.skippedLines + 1);
  for await (const piece of withoutLines(file.pieces(), dialect.skippedLines))
    yield [...splitter.split(piece)];
  yield [...splitter.split()];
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
