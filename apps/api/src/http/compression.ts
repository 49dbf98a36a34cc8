import { promisify } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import type { FastifyInstance, FastifyRequest } from 'fastify';

/** The fastest level already saves most of the bytes that slower ones would. */
const OPTIONS = { level: constants.Z_BEST_SPEED, chunkSize: 64 * 1024 };

/** Only a caller that names gzip gets it. One that sends `*` may not be able to unpack it. */
export function acceptsGzip({ headers }: Pick<FastifyRequest, 'headers'>): boolean {
  const named = (headers['accept-encoding'] ?? '').toLowerCase().replaceAll('*', 'identity');
  return negotiate(named, ['gzip']) !== null;
}

/** Compresses XML and JSON that is sent in one piece. `sendStream` compresses streamed answers. */
export function compressDocuments(fastify: FastifyInstance): void {
  fastify.addHook('onSend', async (request, reply, payload) => {
    const isWhole = Buffer.isBuffer(payload) || typeof payload === 'string';
    const isDocument =
      /xml|json/.test(String(reply.getHeader('content-type'))) &&
      !reply.hasHeader('content-encoding');
    if (!isWhole || !isDocument || payload.length < 1024 || !acceptsGzip(request)) return payload;
    reply.header('content-encoding', 'gzip');
    return promisify(gzip)(payload, OPTIONS);
  });
}

/** If `chunks` throws, what came before is still sent, but gzip's trailer is not, so clients see the failure. */
export async function* gzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  const stream = createGzip(OPTIONS).on('data', (chunk: Buffer) => output.push(chunk));
  try {
    for await (const chunk of chunks) {
      await new Promise((resolve) => stream.write(chunk, resolve));
      yield* output.splice(0);
    }
    await new Promise((resolve) => stream.end().once('end', resolve));
    yield* output;
  } catch (error) {
    await new Promise<void>((resolve) => stream.flush(resolve));
    yield* output;
    throw error;
  } finally {
    stream.destroy();
  }
}
