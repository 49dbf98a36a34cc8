/**
 * Whole rows, packed as in PostgreSQL's binary COPY: a 16-bit count of cells, then for each cell
 * a 32-bit length (-1 for null) and its big-endian bytes. Writers read them in place, so a row
 * never becomes JavaScript objects.
 */
export interface RowBatch {
  readonly bytes: Buffer;
  readonly count: number;
}

const END_OF_ROWS = -1;

/** Cuts a stream of packed rows at the ends of rows. COPY's end marker is dropped. */
export async function* batchRows(chunks: AsyncIterable<Buffer>): AsyncGenerator<RowBatch> {
  let pending: Buffer[] = [];
  let available = 0;
  let needed = 0;
  for await (const chunk of chunks) {
    pending.push(chunk);
    available += chunk.length;
    if (available < needed) continue;
    const bytes = pending.length === 1 ? chunk : Buffer.concat(pending);
    const { count, end, nextEnd } = scanRows(bytes, Infinity);
    available = bytes.length - end;
    needed = nextEnd - end;
    pending = available > 0 ? [bytes.subarray(end)] : [];
    if (count > 0) yield { bytes: bytes.subarray(0, end), count };
  }
  const ended =
    available === 0 || (available === 2 && Buffer.concat(pending).readInt16BE() === END_OF_ROWS);
  if (!ended) throw new Error('The rows end in the middle of one');
}

export function firstRows({ bytes }: RowBatch, rows: number): RowBatch {
  const { count, end } = scanRows(bytes, rows);
  return { bytes: bytes.subarray(0, end), count };
}

/** Counts whole rows. The row after them reaches at least to `nextEnd`. */
function scanRows(bytes: Buffer, limit: number): { count: number; end: number; nextEnd: number } {
  const view = viewOf(bytes);
  const size = bytes.length;
  let count = 0;
  let end = 0;
  while (count < limit && end + 2 <= size) {
    let cells = view.getInt16(end);
    let offset = end + 2;
    for (; cells > 0 && offset + 4 <= size; cells--)
      offset += 4 + Math.max(0, view.getInt32(offset));
    if (cells !== 0 || offset > size) return { count, end, nextEnd: offset };
    end = offset;
    count++;
  }
  return { count, end, nextEnd: end };
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
