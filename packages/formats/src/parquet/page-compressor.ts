import { constants, createGzip, type Gzip, type ZlibReset } from 'node:zlib';

/**
 * Node.js has gzip as native code, and runs it on another thread. One stream serves all pages of a
 * file: a finished stream holds on to its buffers until a full garbage collection.
 */
export class PageCompressor {
  private readonly pieces: Buffer[] = [];
  private readonly stream = createGzip({
    level: constants.Z_BEST_SPEED,
    flush: constants.Z_FINISH,
    chunkSize: 64 * 1024,
  }).on('data', (piece: Buffer) => this.pieces.push(piece)) as Gzip & ZlibReset;

  /** Gives a whole gzip member, in pieces that can be sent without a copy. */
  async compress(page: Buffer): Promise<Buffer[]> {
    await new Promise<void>((resolve, reject) => {
      // A failure in zlib comes as an event, and not to the callback.
      this.stream.removeAllListeners('error').on('error', reject);
      this.stream.write(page, (error) => (error ? reject(error) : resolve()));
    });
    while (this.stream.readableLength > 0) this.stream.read();
    // Node.js resets gzip as it does deflate, though its typings declare only the latter.
    this.stream.reset();
    return this.pieces.splice(0);
  }

  close(): void {
    this.stream.destroy();
  }
}
