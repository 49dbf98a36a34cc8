import { promisify } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';
import type { FastifyInstance, FastifyRequest } from 'fastify';

/** The fastest level saves most of what the others would. */
const OPTIONS = { level: constants.Z_BEST_SPEED, chunkSize: 64 * 1024 };

export function acceptsGzip({ headers }: FastifyRequest): boolean {
  return /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i.test(headers['accept-encoding'] ?? '');
}

/** Compresses whole answers. Results, which are streamed, see to it themselves. */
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

/** If the chunks fail, the stream gets all that came before and no proper end. */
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
