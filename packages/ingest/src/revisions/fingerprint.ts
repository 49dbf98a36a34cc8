import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** Enough for a frame's header and its first pixels, whose noise no other frame has. */
const BYTES_COMPARED = 1024 * 1024;

/** A text that two files share if one is a copy of the other, gzipped or not. Null if the file cannot be read. */
export async function fingerprintOf(path: string): Promise<string | null> {
  const file = createReadStream(path);
  const bytes: Readable = /\.gz$/i.test(path)
    ? pipeline(file, createGunzip(), () => undefined)
    : file;
  const hash = createHash('sha256');
  let left = BYTES_COMPARED;
  try {
    for await (const chunk of bytes as AsyncIterable<Buffer>) {
      hash.update(chunk.subarray(0, left));
      left -= chunk.length;
      if (left <= 0) break;
    }
    return hash.digest('hex');
  } catch {
    return null;
  }
}
