import { Readable } from 'node:stream';
import type { OutgoingTable } from '@almagest/formats';
import type { Config } from '../config/config';
import { ArchiveError } from '../errors';
import { readOutputFormat } from './request';

const LEAST_LIMIT_BYTES = 16 * 1024 * 1024;
const BYTES_FOR_A_PATH = 1024;

/** The rows of a result as JSON's values, a batch at a time. */
export async function* plainBatches({
  fields,
  batches,
}: OutgoingTable): AsyncGenerator<unknown[][]> {
  const { format } = readOutputFormat('json');
  for await (const batch of batches) {
    const pieces: Buffer[] = [];
    for await (const piece of format.write({ fields, batches: Readable.from([batch]) }))
      pieces.push(piece);
    yield rowsIn(pieces);
  }
}

function rowsIn(json: readonly Buffer[]): unknown[][] {
  return (JSON.parse(Buffer.concat(json).toString()) as { data: unknown[][] }).data;
}

/** All rows of a result as JSON's values. They are held in memory together, so their size has a limit. */
export async function readPlainRows(
  table: OutgoingTable,
  admitBytes: (bytes: number) => Promise<void>,
  { maxFiles }: Config,
): Promise<unknown[][]> {
  // The largest look-up is a selection of files.
  const limit = Math.max(LEAST_LIMIT_BYTES, BYTES_FOR_A_PATH * maxFiles);
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of readOutputFormat('json').format.write(table)) {
    if ((size += piece.length) > limit)
      throw new ArchiveError(
        'too-large',
        `The query selects more than the limit of ${limit} bytes for a look-up.`,
      );
    await admitBytes(size);
    pieces.push(piece);
  }
  return rowsIn(pieces);
}
