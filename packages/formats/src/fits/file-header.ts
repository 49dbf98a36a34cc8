import type { OpenFile } from '../open-file';
import { FitsStream } from './fits-stream';
import { linesOf } from './header';

/** Each header of a FITS file as text, a card on each line, with an empty line between headers. */
export async function* fitsHeaderText(file: OpenFile): AsyncGenerator<Buffer> {
  const stream = await FitsStream.open(file);
  try {
    for (let gap = '', more = true; more; gap = '\n') {
      const blocks: Buffer[] = [];
      const header = await stream.header((block) => blocks.push(block));
      const lines = linesOf(blocks).map((line) => `${line.trimEnd()}\n`);
      yield Buffer.from(`${gap}${lines.join('')}END\n`);
      more = await stream.toNextHeader(header);
    }
  } finally {
    await stream.close();
  }
}
