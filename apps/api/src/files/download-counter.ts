import type { StoredFile, UsageCounter } from '@almagest/archive';
import type { FastifyRequest } from 'fastify';

/** Passes on a file's bytes, which begin at the offset `start`, and counts them. */
export type DownloadCounter = (
  file: StoredFile,
  chunks: AsyncIterable<Buffer>,
  start?: number,
) => AsyncIterable<Buffer>;

/** A file counts when its last byte is sent, so a download that is resumed counts once. */
export function downloadCounter(usage: UsageCounter, { method }: FastifyRequest): DownloadCounter {
  return async function* ({ tableName, size }, chunks, start = 0) {
    let fileBytes = 0;
    try {
      for await (const chunk of chunks) {
        fileBytes += chunk.length;
        yield chunk;
      }
    } finally {
      const files = start + fileBytes >= size ? 1 : 0;
      if (method !== 'HEAD') usage.count([tableName], { files, fileBytes });
    }
  };
}
