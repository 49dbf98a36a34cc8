import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';

/** Adds a file to a ZIP, and returns when all of it has been passed on. */
export type AddEntry = (
  name: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
) => Promise<void>;

/** An uncompressed ZIP of what `fill` adds. It is made no faster than it is read. */
export async function* growingZip(
  fill: (add: AddEntry, abandoned: AbortSignal) => Promise<void>,
): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const stop = new AbortController();
  const { signal } = stop;
  const fail = (error: Error): void => {
    stop.abort(error);
    output.destroy(error);
  };
  zip.on('error', fail);

  const add: AddEntry = (name, chunks) => {
    signal.throwIfAborted();
    const source = Readable.from(chunks, { objectMode: false, signal }).on('error', fail);
    zip.addReadStream(source, name, { compress: false });
    return finished(source);
  };
  const filling = fill(add, signal).then(() => zip.end(), fail);
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    stop.abort();
    await filling;
  }
}
