import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { OpenFile } from '../open-file';
import { FormatError } from './incoming-table';

export async function isGzipped(file: OpenFile): Promise<boolean> {
  return (await file.read(0, 2)).equals(Buffer.from([0x1f, 0x8b]));
}

export async function* gunzipped(file: OpenFile, maxBytes = Infinity): AsyncGenerator<Buffer> {
  const chunks: AsyncIterable<Buffer> = pipeline(
    Readable.from(file.chunks()),
    createGunzip({ chunkSize: 128 * 1024 }),
    () => undefined,
  );
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > maxBytes)
        throw new FormatError(`Unpacked, it is larger than the limit of ${maxBytes} bytes.`);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? new FormatError(`Its gzip data is damaged: ${message}.`) : error;
  }
}
