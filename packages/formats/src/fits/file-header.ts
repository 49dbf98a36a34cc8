import { gunzipped, isGzipped } from '../input/gzip';
import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { BLOCK_SIZE, dataSize, isFits, readHeader, type Card } from './header';

/**
 * The keywords of a FITS file, gzipped or not, without reading its data. A primary header that
 * has no data is completed by the first extension's, as in a compressed image.
 */
export async function readFitsKeywords(file: OpenFile): Promise<ReadonlyMap<string, Card>> {
  const chunks = (await isGzipped(file)) ? gunzipped(file) : file.chunks(8 * BLOCK_SIZE);
  let ahead = Buffer.alloc(0);
  const peek = async (): Promise<Buffer> => {
    while (ahead.length < BLOCK_SIZE) {
      const next = await chunks.next();
      if (next.done) break;
      ahead = Buffer.concat([ahead, next.value]);
    }
    return ahead.subarray(0, BLOCK_SIZE);
  };
  const nextBlock = async (): Promise<Buffer> => {
    const block = await peek();
    ahead = ahead.subarray(BLOCK_SIZE);
    return block;
  };

  try {
    if (!isFits(await peek())) throw new FormatError('It is not a FITS file.');
    const primary = await readHeader(nextBlock);
    const hasExtension =
      dataSize(primary) === 0 && (await peek()).toString('latin1', 0, 8) === 'XTENSION';
    if (!hasExtension) return primary.cards;
    const { cards } = await readHeader(nextBlock);
    return new Map([
      ...primary.cards,
      ...[...cards].filter(([keyword]) => !primary.cards.has(keyword)),
    ]);
  } finally {
    await chunks.return(undefined);
  }
}
