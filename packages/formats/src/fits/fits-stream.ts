import { refuseForeignFormat } from '../input/foreign-formats';
import { gunzipped, isGzipped } from '../input/gzip';
import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { BLOCK_SIZE, dataSize, isFits, paddedSize, readHeader, type Header } from './header';

const CHUNK_SIZE = 16 * BLOCK_SIZE;

/** A FITS file, gzipped or not, read from its start. */
export class FitsStream {
  private ahead = Buffer.alloc(0);
  /** Of the first byte that was not taken yet. */
  private position = 0;

  private constructor(
    private chunks: AsyncGenerator<Buffer>,
    private readonly seekable: OpenFile | undefined,
  ) {}

  /** The caller closes it. */
  static async open(file: OpenFile): Promise<FitsStream> {
    const stream = (await isGzipped(file))
      ? new FitsStream(gunzipped(file), undefined)
      : new FitsStream(file.chunks(CHUNK_SIZE), file);
    const head = await stream.peek(BLOCK_SIZE);
    if (isFits(head)) return stream;
    await stream.close();
    refuseForeignFormat(head);
    throw new FormatError('It is not a FITS file.');
  }

  /** Fewer bytes than asked for mean that the file has ended. */
  async take(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    this.ahead = this.ahead.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  header(onBlock?: (block: Buffer) => void): Promise<Header> {
    return readHeader(async () => {
      const block = await this.take(BLOCK_SIZE);
      onBlock?.(block);
      return block;
    });
  }

  /** Passes over a header's data, and tells whether an extension follows. */
  async toNextHeader(header: Header, onCutShort?: () => void): Promise<boolean> {
    const size = dataSize(header);
    if (size > 0) {
      await this.skip(size - 1);
      // Many programs leave the last padding out, so only the data must be there.
      if ((await this.take(1)).length === 0) onCutShort?.();
    }
    await this.skip(paddedSize(size) - size);
    return (await this.peek(8)).toString('latin1') === 'XTENSION';
  }

  async skip(length: number): Promise<void> {
    const end = this.position + length;
    if (this.seekable && end > this.position + this.ahead.length) {
      [this.ahead, this.position] = [Buffer.alloc(0), end];
      this.chunks = this.seekable.chunks(CHUNK_SIZE, end);
    }
    while (this.position < end)
      if ((await this.take(Math.min(CHUNK_SIZE, end - this.position))).length === 0) break;
  }

  /** Like `take`, for megabytes, which `take` would copy again for each chunk that it reads. */
  async takeMany(length: number): Promise<Buffer> {
    if (length <= CHUNK_SIZE) return this.take(length);
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const part = await this.take(Math.min(CHUNK_SIZE, length - filled));
      if (part.length === 0) break;
      filled += part.copy(bytes, filled);
    }
    return bytes.subarray(0, filled);
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private async peek(length: number): Promise<Buffer> {
    while (this.ahead.length < length) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.ahead = Buffer.concat([this.ahead, next.value]);
    }
    return this.ahead.subarray(0, length);
  }
}
