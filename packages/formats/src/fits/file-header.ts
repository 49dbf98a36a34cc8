import type { OpenFile } from '../open-file';
import { FitsStream } from './fits-stream';
import { dataSize, type Card } from './header';

/**
 * The keywords of a FITS file, gzipped or not, without reading its data. A primary header that
 * has no data is completed by the first extension's, as in a compressed image.
 */
export async function readFitsKeywords(file: OpenFile): Promise<ReadonlyMap<string, Card>> {
  const stream = await FitsStream.open(file);
  try {
    const primary = await stream.header();
    if (dataSize(primary) > 0 || !(await stream.toNextHeader(primary))) return primary.cards;
    const { cards } = await stream.header();
    return new Map([
      ...primary.cards,
      ...[...cards].filter(([keyword]) => !primary.cards.has(keyword)),
    ]);
  } finally {
    await stream.close();
  }
}

/** Each header of a FITS file as text, a card on each line, with an empty line between headers. */
export async function* fitsHeaderText(file: OpenFile): AsyncGenerator<Buffer> {
  const stream = await FitsStream.open(file);
  try {
    for (let gap = '', more = true; more; gap = '\n') {
      let text = '';
      const header = await stream.header((block) => (text += block.toString('latin1')));
      const cards = text.replace(/[^ -~\xa0-\xff]/g, ' ').match(/.{80}/g) ?? [];
      const end = cards.findIndex((card) => card.startsWith('END     '));
      const lines = cards.slice(0, end).map((card) => `${card.trimEnd()}\n`);
      yield Buffer.from(`${gap}${lines.join('')}END\n`);
      more = await stream.toNextHeader(header);
    }
  } finally {
    await stream.close();
  }
}
