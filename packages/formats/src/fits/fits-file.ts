import { isGzipped } from '../input/gzip';
import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { Binning, type BinnedImage } from './binning';
import { FitsStream } from './fits-stream';
import { describeHdu, type Hdu, type ImageHdu } from './hdu';
import { linesOf, paddedSize } from './header';
import {
  offsetIn,
  pixelCount,
  pixelsOf,
  slabsOf,
  wholeOf,
  type Section,
  type Span,
} from './section';
import { SpanReader } from './span-reader';
import { tiledSection } from './tiled-image';

const SLAB_BYTES = 2 ** 20;
const MAX_BINNED_TILE_PIXELS = 2 ** 30;

/** Reads parts of a FITS file's images, and no more of the file than they need. */
export class FitsFile {
  private readonly reader: SpanReader;
  /** Tiles lie after their table. With a reader for each, a gzipped file is read only forwards. */
  private readonly tileReader: SpanReader;

  private constructor(
    private readonly file: OpenFile,
    readonly isGzipped: boolean,
  ) {
    this.reader = file.own(new SpanReader(file, isGzipped));
    this.tileReader = file.own(new SpanReader(file, isGzipped));
  }

  /** It serves one reading at a time, until the file is closed. */
  static async of(file: OpenFile): Promise<FitsFile> {
    return new FitsFile(file, await isGzipped(file));
  }

  /** Throws on its way past an HDU that is cut short. */
  async *hdus(): AsyncGenerator<Hdu> {
    const stream = await FitsStream.open(this.file);
    try {
      for (let index = 0, start = 0, more = true; more; index++) {
        const blocks: Buffer[] = [];
        const header = await stream.header((block) => blocks.push(block));
        const hdu = describeHdu(index, header, linesOf(blocks), start + header.size);
        yield hdu;
        start = hdu.stored.dataStart + paddedSize(hdu.stored.dataSize);
        if (await this.gzipEndsAt(start)) return;
        more = await stream.toNextHeader(header, () => {
          throw new FormatError('It is shorter than its header says.');
        });
      }
    } finally {
      await stream.close();
    }
  }

  /** A section's values as an uncompressed file has them: big-endian, before BSCALE and BZERO. */
  async *section(hdu: ImageHdu, section: Section): AsyncGenerator<Buffer> {
    if (hdu.stored.isTiled) {
      const readers = { table: this.reader, tiles: this.tileReader };
      yield* tiledSection(hdu, section, readers, this.file.signal);
      return;
    }
    const pixelBytes = Math.abs(hdu.image.bitpix) / 8;
    yield* this.joined(rowsOf(section, wholeOf(hdu.image.axes), pixelBytes, hdu.stored.dataStart));
  }

  /** An HDU's data as they are stored, without their padding. */
  storedData({ stored }: Hdu): AsyncGenerator<Buffer> {
    const bytes = wholeOf([stored.dataSize]);
    return this.joined(rowsOf(bytes, bytes, 1, stored.dataStart));
  }

  /** The means of squares of `factor` pixels a side. The section has one plane. */
  async binned(hdu: ImageHdu, section: Section, factor: number): Promise<BinnedImage> {
    if (hdu.stored.isTiled && pixelCount(section) > MAX_BINNED_TILE_PIXELS)
      throw new FormatError(
        `Its compressed image is past the limit of ${MAX_BINNED_TILE_PIXELS} pixels for one view.`,
      );
    const binning = new Binning(hdu, section, factor);
    for await (const values of this.section(hdu, section)) await binning.add(values);
    return binning.image();
  }

  private async *joined(spans: Iterable<Span>): AsyncGenerator<Buffer> {
    for await (const batch of this.reader.read(spans))
      yield Buffer.concat(batch.map(([, bytes]) => bytes));
  }

  /** A gzip ends with its unpacked size, so the last HDU is known without unpacking its data. */
  private async gzipEndsAt(position: number): Promise<boolean> {
    if (!this.isGzipped) return false;
    return (await this.file.read(this.file.size - 4, 4)).readUInt32LE() === position % 2 ** 32;
  }
}

/** The bytes of each of a section's rows. A very long row comes in pieces. */
function* rowsOf(
  section: Section,
  whole: Section,
  pixelBytes: number,
  dataStart: number,
): Generator<Span> {
  for (const slab of slabsOf(section, SLAB_BYTES / pixelBytes))
    for (const first of pixelsOf(slab, 1))
      yield {
        start: dataStart + pixelBytes * offsetIn(whole, first),
        length: pixelBytes * (slab[0]?.length ?? 0),
      };
}
