import type { OutgoingHttpHeaders } from 'node:http';
import type { OutputFormat, StoredResult } from '@almagest/archive';
import { errorVotable } from '@almagest/formats';
import type { FastifyReply } from 'fastify';
import { acceptsGzip } from '../http/compression';
import { VOTABLE_TYPE } from '../http/fault-filter';
import { sendStream } from '../http/streaming';

function describe({ format, mediaType }: OutputFormat): OutgoingHttpHeaders {
  return {
    'content-type': mediaType,
    'content-disposition': `inline; filename="result.${format.extension}"`,
  };
}

function shouldCompress(reply: FastifyReply, { format }: OutputFormat): boolean {
  return !format.compressed && acceptsGzip(reply.request);
}

export function sendResult(
  reply: FastifyReply,
  output: OutputFormat,
  bytes: AsyncIterable<Buffer>,
): Promise<void> {
  return sendStream(
    reply,
    { ...describe(output), ...(shouldCompress(reply, output) && { 'content-encoding': 'gzip' }) },
    bytes,
  );
}

/** A range counts in the bytes as they are stored, so it is never compressed. */
export async function sendStoredResult(reply: FastifyReply, result: StoredResult): Promise<void> {
  const { size } = result;
  const range = readRange(reply.request.headers.range, size);
  reply.header('accept-ranges', 'bytes');
  if (!range) {
    if (shouldCompress(reply, result) && reply.request.method !== 'HEAD')
      return sendResult(reply, result, result.read());
    return sendStream(reply, { ...describe(result), 'content-length': size }, result.read());
  }
  if (range.start > range.end) {
    await reply
      .status(416)
      .header('content-range', `bytes */${size}`)
      .type(VOTABLE_TYPE)
      .send(errorVotable(`The result has only ${size} bytes.`));
    return;
  }
  const headers = {
    'content-range': `bytes ${range.start}-${range.end}/${size}`,
    'content-length': range.end - range.start + 1,
  };
  await sendStream(reply.status(206), { ...describe(result), ...headers }, result.read(range));
}

/** HTTP lets a server ignore what it does not take, such as several ranges. */
function readRange(
  header: string | undefined,
  size: number,
): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(Number(last || size), size - 1) };
}
