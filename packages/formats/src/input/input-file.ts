import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FormatError } from './incoming-table';

const HEAD_SIZE = 1024 * 1024;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** A file that can be read any number of times, as if it were not gzipped. */
export class InputFile {
  /** Its first megabyte, by which formats are recognised. */
  head: Buffer = Buffer.alloc(0);
  private gzipped = false;

  private constructor(
    readonly path: string,
    private readonly maxBytes: number,
  ) {}

  static async open(path: string, maxBytes = Infinity): Promise<InputFile> {
    const file = new InputFile(path, maxBytes);
    await file.readHead();
    file.gzipped = file.head.subarray(0, 2).equals(GZIP_MAGIC);
    if (file.gzipped) await file.readHead();
    return file;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const stored = createReadStream(this.path);
    const stream: AsyncIterable<Buffer> = this.gzipped
      ? pipeline(stored, createGunzip(), () => undefined)
      : stored;
    let size = 0;
    try {
      for await (const chunk of stream) {
        size += chunk.length;
        if (size > this.maxBytes)
          throw new FormatError(`It is larger than the limit of ${this.maxBytes} bytes.`);
        yield chunk;
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw code?.startsWith('Z_')
        ? new FormatError(`Its gzip data is damaged: ${message}.`)
        : error;
    }
  }

  private async readHead(): Promise<void> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks()) {
      chunks.push(chunk);
      if ((size += chunk.length) >= HEAD_SIZE) break;
    }
    this.head = Buffer.concat(chunks);
  }
}
