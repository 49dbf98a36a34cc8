import type { OutgoingHttpHeaders } from 'node:http';
import { errorVotable } from '@almagest/formats';
import type { FastifyReply } from 'fastify';
import { VOTABLE_TYPE } from './replies';
import { sendStream } from './streaming';

/** Inclusive at both ends. */
interface Range {
  readonly start: number;
  readonly end: number;
}

export interface StoredBytes {
  readonly size: number;
  readonly read: (range?: Range) => AsyncIterable<Buffer>;
}

/** Sends the bytes as they are stored: all, or the range that was asked for. */
export async function sendRanged(
  reply: FastifyReply,
  headers: OutgoingHttpHeaders,
  { size, read }: StoredBytes,
): Promise<void> {
  const { range: wanted, 'if-range': condition } = reply.request.headers;
  const unchanged =
    condition === undefined || condition === headers.etag || condition === headers['last-modified'];
  const range = unchanged ? readRange(wanted, size) : undefined;
  reply.header('accept-ranges', 'bytes');
  if (!range) return sendStream(reply, { ...headers, 'content-length': size }, read());
  if (range.start > range.end) {
    await reply
      .status(416)
      .header('content-range', `bytes */${size}`)
      .type(VOTABLE_TYPE)
      .send(errorVotable(`There are only ${size} bytes.`));
    return;
  }
  const part = {
    'content-range': `bytes ${range.start}-${range.end}/${size}`,
    'content-length': range.end - range.start + 1,
  };
  await sendStream(reply.status(206), { ...headers, ...part }, read(range));
}

/**
 * The one range that a Range header asks for. Its start is after its end if it lies past the last
 * byte. Undefined means the whole: HTTP lets a server ignore a header, such as one with several ranges.
 *
 * The package range-parser is not used because it refuses `bytes=-N` for a file shorter than N
 * bytes. RFC 9110 requires the whole file then.
 */
export function readRange(header: string | undefined, size: number): Range | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(Number(last || size), size - 1) };
}
