// The thread that runs the Parquet library. A failure ends it, and reaches the reader as its error.
import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { ParquetParsers } from 'hyparquet' with { 'resolution-mode': 'import' };
import type { Field } from '../field';
import type { Row } from '../input/incoming-table';
import { describeColumn, PARSERS, toCell } from './values';
import { VOTABLE_KEY } from './writer';

const BATCH_ROWS = 2000;

export interface Source {
  readonly descriptor: number;
  readonly size: number;
}

export interface Outline {
  readonly stored: readonly Field[];
  /** The VOTable of VOParquet. */
  readonly xml: string | undefined;
  readonly groups: readonly { readonly count: number; readonly bytes: number }[];
}

/** Answered with an `Outline`, or with some rows of a group from its `first`. */
export type Question = 'outline' | { readonly group: number; readonly first: number };

const { descriptor, size } = workerData as Source;

const file = {
  byteLength: size,
  slice(start: number, end = size): ArrayBuffer {
    const bytes = new Uint8Array(Math.min(end, size) - start);
    readSync(descriptor, bytes, 0, bytes.length, start);
    return bytes.buffer;
  },
};

async function serve(): Promise<void> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const metadata = await parquetMetadataAsync(file);
  const stored = parquetSchema(metadata).children.map(describeColumn);
  const groups = metadata.row_groups.map((group) => ({
    count: Number(group.num_rows),
    bytes: Number(group.total_byte_size) || 0,
  }));
  const xml = metadata.key_value_metadata?.find(({ key }) => key === VOTABLE_KEY)?.value;
  const counted = groups.reduce((sum, { count }) => sum + count, 0);
  if (counted !== Number(metadata.num_rows) || groups.some(({ count }) => count < 0))
    throw new Error('its counts of rows disagree');

  let values: unknown[][] = [];
  const answer = async (question: Question): Promise<Outline | Row[]> => {
    if (question === 'outline') return { stored, xml, groups };
    const { group, first } = question;
    if (first === 0) {
      const rowStart = groups.slice(0, group).reduce((sum, { count }) => sum + count, 0);
      const range = { rowStart, rowEnd: rowStart + (groups[group]?.count ?? 0) };
      const parsers = PARSERS as unknown as ParquetParsers;
      values = [];
      await parquetRead({
        file,
        metadata,
        compressors,
        parsers,
        ...range,
        onComplete: (read: unknown[][]) => (values = read),
      });
    }
    if (first >= values.length) throw new Error('a row group has fewer rows than it says');
    return values
      .slice(first, first + BATCH_ROWS)
      .map((row) => stored.map(({ type }, index) => toCell(row[index], type)));
  };
  parentPort?.on(
    'message',
    (question: Question) => void answer(question).then((result) => parentPort?.postMessage(result)),
  );
}

void serve();
