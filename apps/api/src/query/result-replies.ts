import type { OutgoingHttpHeaders } from 'node:http';
import type { OutputFormat, StoredResult } from '@almagest/archive';
import type { FastifyReply } from 'fastify';
import { acceptsGzip } from '../http/compression';
import { sendRanged } from '../http/ranges';
import { sendStream, type SendingLimits } from '../http/streaming';

/** How a result is sent. Without a `disposition`, a browser may show it in place of saving it. */
interface Presentation extends OutputFormat {
  readonly disposition?: string;
}

function describe({ format, mediaType, disposition }: Presentation): OutgoingHttpHeaders {
  return {
    // Clients read text as Latin-1 unless they are told. XML tells them itself.
    'content-type': /^text\/(?!xml)/.test(mediaType) ? `${mediaType};charset=utf-8` : mediaType,
    'content-disposition': disposition ?? `inline; filename="result.${format.extension}"`,
  };
}

function shouldCompress(reply: FastifyReply, { format }: OutputFormat): boolean {
  return !format.compressed && acceptsGzip(reply.request);
}

export function sendResult(
  reply: FastifyReply,
  output: Presentation,
  bytes: AsyncIterable<Buffer>,
  limits?: SendingLimits,
): Promise<void> {
  return sendStream(
    reply,
    { ...describe(output), ...(shouldCompress(reply, output) && { 'content-encoding': 'gzip' }) },
    bytes,
    limits,
  );
}

/** Gzips a whole result if asked to, but never a range: its offsets refer to the stored bytes. */
export function sendStoredResult(
  reply: FastifyReply,
  result: StoredResult & Presentation,
): Promise<void> {
  const { method, headers } = reply.request;
  return shouldCompress(reply, result) && method !== 'HEAD' && headers.range === undefined
    ? sendResult(reply.header('accept-ranges', 'bytes'), result, result.read())
    : sendRanged(reply, describe(result), result);
}
