import { posix } from 'node:path';
import { Readable } from 'node:stream';
import {
  ArchiveError,
  spoolFolder,
  type ArchivedFile,
  type Config,
  type StoredFile,
} from '@almagest/archive';
import { OpenFile } from '@almagest/formats';
import { readContents } from '../images/file-contents';
import { withFits } from '../images/open-fits';
import { cutoutFile, type CutoutFile } from './cutting/cutout-file';
import { planCuts, type Filter } from './cutting/plan';

const MAX_BYTES_IN_MEMORY = 4 * 2 ** 20;

export interface Cutout extends CutoutFile {
  readonly source: StoredFile;
}

/** Cuts files within the limit on a cutout's size. */
export class Cutter {
  constructor(private readonly config: Config) {}

  /** Lends `use` a file's cutout. It tells whether there was one: if no pixel passes the filter, there is none. */
  cut(
    file: ArchivedFile | undefined,
    filter: Filter,
    signal: AbortSignal,
    use: (cutout: Cutout) => Promise<void>,
  ): Promise<boolean> {
    return withFits(file, signal, async (fits, source) => {
      const contents = await readContents(fits);
      const cuts = await planCuts(contents, filter, signal);
      if (cuts.length === 0) return false;
      const { size, chunks } = cutoutFile(fits, contents, cuts);
      this.requireWithinLimit(size);

      // Damage in packed data shows only when it is unpacked, and an answer that has begun can name no cause.
      const isPacked = fits.isGzipped || cuts.some(({ hdu }) => hdu.stored.isTiled);
      if (!isPacked) await use({ source, size, chunks });
      else await this.whenWhole({ size, chunks }, (whole) => use({ source, size, chunks: whole }));
      return true;
    });
  }

  private requireWithinLimit(size: number): void {
    const { maxCutoutBytes } = this.config;
    if (size > maxCutoutBytes)
      throw new ArchiveError(
        'too-large',
        `The cutout would have ${size} bytes, and the limit is ${maxCutoutBytes}. Ask for less, or download the whole file.`,
      );
  }

  private async whenWhole(
    { size, chunks }: CutoutFile,
    use: (chunks: AsyncIterable<Buffer>) => Promise<void>,
  ): Promise<void> {
    if (size <= MAX_BYTES_IN_MEMORY) {
      const held: Buffer[] = [];
      for await (const chunk of chunks) held.push(chunk);
      return use(Readable.from(held));
    }
    const spool = await OpenFile.holding(chunks, spoolFolder(this.config));
    try {
      await use(spool.chunks());
    } finally {
      await spool.close();
    }
  }
}

/** A file's name without its folders and the endings of FITS and of compression. */
export function stemOf(path: string): string {
  return posix.basename(path).replace(/(\.(fits?|fts|fz|gz))+$/i, '');
}
