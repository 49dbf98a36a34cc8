import type { OutgoingHttpHeaders } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { FastifyReply } from 'fastify';
import { gzipped } from './compression';

/** Nothing is sent until this much is ready, so that most failures still get their status. */
const HELD_BACK_BYTES = 256 * 1024;

/** A caller that has read nothing for this long loses its connection. */
const STALL_MILLISECONDS = 120_000;

/** Aborts when the caller hangs up before the answer is complete. */
export function hangUpSignal({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  const check = (): void => {
    if (!raw.writableFinished) controller.abort();
  };
  if (raw.destroyed) check();
  raw.once('close', check);
  return controller.signal;
}

/**
 * Streams `body` as the answer, gzipped if the headers say so. If it fails before anything was sent, this
 * throws, so that the caller gets a proper error. If it fails later, the connection is broken off.
 */
export async function sendStream(
  reply: FastifyReply,
  headers: OutgoingHttpHeaders,
  body: AsyncIterable<Buffer>,
): Promise<void> {
  const chunks = body[Symbol.asyncIterator]();
  const held: Buffer[] = [];
  let ended = false;
  for (let size = 0; size < HELD_BACK_BYTES;) {
    const next = await chunks.next();
    ended = next.done ?? false;
    if (next.done) break;
    held.push(next.value);
    size += next.value.length;
  }
  async function* plain(): AsyncGenerator<Buffer> {
    yield Buffer.concat(held.splice(0));
    yield* { [Symbol.asyncIterator]: () => chunks };
  }

  const response = reply.hijack().raw;
  const encode = headers['content-encoding'] === 'gzip';
  const whole = ended && !encode ? Buffer.concat(held) : undefined;
  response.writeHead(reply.statusCode, {
    ...(reply.getHeaders() as OutgoingHttpHeaders),
    ...(whole && { 'content-length': whole.length }),
    ...headers,
  });
  if (whole ?? reply.request.method === 'HEAD') {
    response.end(whole);
    await chunks.return?.();
    return;
  }

  const outcome = { failed: false };
  async function* sent(): AsyncGenerator<Buffer> {
    try {
      yield* encode ? gzipped(plain()) : plain();
    } catch {
      outcome.failed = true;
    }
  }
  response.setTimeout(STALL_MILLISECONDS, () => response.writableNeedDrain && response.destroy());
  await pipeline(sent, response, { end: false }).catch(() => (outcome.failed = true));
  await chunks.return?.();
  // Clients overlook an error that follows the rows, but they do notice a connection that breaks off.
  if (outcome.failed) response.write('', () => response.socket?.destroySoon());
  else response.end();
}
