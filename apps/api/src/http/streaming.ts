import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { FastifyReply } from 'fastify';

/** Nothing is sent until this much is ready, so that most failures still get their status. */
const HELD_BACK_BYTES = 256 * 1024;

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

/** Sends bytes of unknown length. Throws if they fail before any were sent. */
export async function sendStream(
  reply: FastifyReply,
  headers: OutgoingHttpHeaders,
  body: AsyncIterable<Buffer>,
): Promise<void> {
  const chunks = body[Symbol.asyncIterator]();
  const held: Buffer[] = [];
  for (let size = 0; size < HELD_BACK_BYTES;) {
    const next = await chunks.next();
    if (next.done) {
      await reply.headers(headers).send(Buffer.concat(held));
      return;
    }
    held.push(next.value);
    size += next.value.length;
  }

  const response = reply.hijack().raw;
  response.writeHead(reply.statusCode, {
    ...(reply.getHeaders() as OutgoingHttpHeaders),
    ...headers,
  });
  let failed = false;
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield* held.splice(0);
      yield* { [Symbol.asyncIterator]: () => chunks };
    } catch {
      failed = true;
    } finally {
      await chunks.return?.();
    }
  }
  await pipeline(all, response, { end: false }).catch(() => (failed = true));
  finish(response, failed);
}

/** Clients ignore an error marker after the rows, but not a body without its closing chunk. */
function finish(response: ServerResponse, failed: boolean): void {
  if (!failed) return void response.end();
  response.write('', () => response.socket?.destroySoon());
}
