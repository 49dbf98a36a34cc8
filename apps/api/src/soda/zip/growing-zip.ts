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

  // yazl keeps what it is given until the ZIP ends, so all entries share one way to the current stream.
  let source: Readable;
  const provideSource = (provide: (error: null, stream: Readable) => void): void =>
    provide(null, source);
  const add: AddEntry = (name, chunks) => {
    signal.throwIfAborted();
    source = Readable.from(chunks, { objectMode: false, signal }).on('error', fail);
    zip.addReadStreamLazy(name, { compress: false }, provideSource);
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
