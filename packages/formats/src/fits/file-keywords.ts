import { isGzipped } from '../input/gzip';
import { FormatError } from '../input/incoming-table';
import type { OpenFile } from '../open-file';
import { FitsStream } from './fits-stream';
import { BLOCK_SIZE, dataSize, type Card, type Header } from './header';

type Cards = ReadonlyMap<string, Card>;

const MAX_EXTENSIONS = 1000;

/** These say how an extension's own data are laid out, and where its pixels are on the sky. */
const OF_THE_DATA =
  /^(BITPIX|NAXIS\d*|BSCALE|BZERO|BUNIT|BLANK|(CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA)\d+|(CD|PC|PV)\d+_\d+)$/;

/** These describe the table in which a compressed image keeps its tiles. */
const OF_THE_TILES =
  /^(NAXIS\d*|TFIELDS|THEAP|(TTYPE|TFORM|ZTILE|ZNAME|ZVAL)\d+|Z(IMAGE|SIMPLE|EXTEND|BLOCKED|TENSION|PCOUNT|GCOUNT|QUANTIZ|DITHER0|HECKSUM|DATASUM))$/;

/** These extensions are stored as images, but belong to another image's WCS. */
const DISTORTION_TABLE = /^(D2IMARR|WCSDVARR)$/;

/**
 * The keywords of a FITS file, gzipped or not, without decoding its data. A primary header that has
 * no data is completed by those of the first extension and the first image, and a tile-compressed
 * image is described as it is when unpacked.
 *
 * `onImage` is given the keywords of each image. Those of an extension are followed by what it
 * inherits from a primary header that has no data. With it, `onDamage` is told if the file is cut
 * short, or cannot be read to its end.
 */
export async function readFitsKeywords(
  file: OpenFile,
  onImage?: (keywords: Cards) => void,
  onDamage?: (cause: string) => void,
): Promise<Cards> {
  const stream = await FitsStream.open(file);
  try {
    const primary = await stream.header();
    if (dataSize(primary) > 0) {
      // To look for extensions in a gzipped file, all of it must be unpacked.
      const mayHaveMore =
        Number(primary.cards.get('NEXTEND')?.value) > 0 ||
        !(await isGzipped(file)) ||
        (onDamage && !(await endsLikeWholeGzip(file)));
      onImage?.(primary.cards);
      if (onImage && mayHaveMore)
        for await (const cards of extensionsOf(stream, primary, onDamage))
          if (isImage(cards)) onImage(cards);
      return primary.cards;
    }
    let first: Cards | undefined;
    let image: Cards | undefined;
    for await (const cards of extensionsOf(stream, primary, onDamage)) {
      first ??= cards;
      if (!isImage(cards)) continue;
      image ??= cards;
      if (!onImage) break;
      onImage(joined(cards, primary.cards));
    }
    const data = image ?? first;
    if (!data || !first) return primary.cards;
    const keywords = joined(primary.cards, data, only(first, isGeneral));
    for (const [keyword, card] of data) if (!isGeneral(keyword)) keywords.set(keyword, card);
    return keywords;
  } finally {
    await stream.close();
  }
}

/** A gzip ends with its unpacked size, which for FITS is whole blocks. One that is cut short ends with anything. */
async function endsLikeWholeGzip(file: OpenFile): Promise<boolean> {
  return (await file.read(file.size - 4, 4)).readUInt32LE() % BLOCK_SIZE === 0;
}

async function* extensionsOf(
  stream: FitsStream,
  primary: Header,
  onDamage: ((cause: string) => void) | undefined,
): AsyncGenerator<Cards> {
  const onCutShort = (): void => onDamage?.('It is shorter than its header says.');
  let header = primary;
  for (let count = 0; count < MAX_EXTENSIONS; count++) {
    try {
      if (!(await stream.toNextHeader(header, onCutShort))) return;
      header = await stream.header();
    } catch (error) {
      // Damage further on leaves what was read before it good.
      if (!(error instanceof FormatError) || (count === 0 && dataSize(primary) === 0)) throw error;
      onDamage?.(error.message);
      return;
    }
    if (DISTORTION_TABLE.test(header.cards.get('EXTNAME')?.value ?? '')) continue;
    yield header.cards.get('ZIMAGE')?.value === 'T' ? unpacked(header.cards) : header.cards;
  }
}

function isImage(cards: Cards): boolean {
  return cards.get('XTENSION')?.value === 'IMAGE' && Number(cards.get('NAXIS1')?.value) > 0;
}

function isGeneral(keyword: string): boolean {
  return !OF_THE_DATA.test(keyword);
}

/** A compressed image keeps its own BITPIX and NAXIS under names that begin with Z. */
function unpacked(tiles: Cards): Cards {
  const cards = only(tiles, (keyword) => !OF_THE_TILES.test(keyword));
  cards.set('XTENSION', { kind: 'string', value: 'IMAGE', comment: 'Image extension' });
  cards.set('PCOUNT', { kind: 'other', value: '0', comment: 'Number of parameters' });
  for (const [keyword, card] of tiles) {
    if (!/^Z(BITPIX|NAXIS\d*)$/.test(keyword)) continue;
    cards.delete(keyword);
    cards.set(keyword.slice(1), card);
  }
  return cards;
}

function only(cards: Cards, keeps: (keyword: string) => boolean): Map<string, Card> {
  return new Map([...cards].filter(([keyword]) => keeps(keyword)));
}

/** The first header that has a keyword gives its value. */
function joined(...headers: readonly Cards[]): Map<string, Card> {
  const keywords = new Map<string, Card>();
  for (const cards of headers)
    for (const [keyword, card] of cards) if (!keywords.has(keyword)) keywords.set(keyword, card);
  return keywords;
}
