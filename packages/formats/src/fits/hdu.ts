import { FormatError } from '../input/incoming-table';
import { cardLine, countIn, dataSize, type Card, type Header } from './header';
import { numberIn, PIXELS } from './pixels';

/** These describe the table in which a compressed image keeps its tiles. */
const OF_THE_TABLE =
  /^(XTENSION|SIMPLE|EXTEND|BITPIX|NAXIS\d*|[PG]COUNT|TFIELDS|THEAP|T(TYPE|FORM|UNIT|SCAL|ZERO|NULL|DIM|DISP)\d+|CHECKSUM|DATASUM)$/;

/** These say how the image was compressed. */
const OF_THE_COMPRESSION =
  /^Z((TILE|NAME|VAL)\d+|NAXIS\d*|IMAGE|CMPTYPE|MASKCMP|BITPIX|SIMPLE|EXTEND|BLOCKED|TENSION|[PG]COUNT|QUANTIZ|DITHER0|HECKSUM|DATASUM|SCALE|ZERO|BLANK)$/;

export interface ImageShape {
  readonly bitpix: number;
  /** The length of each axis. None is 0. */
  readonly axes: readonly number[];
}

/** A header and its data. A tile-compressed image is described as it is when unpacked. */
export interface Hdu {
  /** The primary HDU is 0. */
  readonly index: number;
  readonly cards: ReadonlyMap<string, Card>;
  /** The header as it is written, in lines of 80 characters, without END. */
  readonly lines: readonly string[];
  /** Undefined for a table, and for a header without data. */
  readonly image: ImageShape | undefined;
  /** How it lies in the file. */
  readonly stored: {
    readonly header: Header;
    readonly dataStart: number;
    readonly dataSize: number;
    readonly isTiled: boolean;
  };
}

export interface ImageHdu extends Hdu {
  readonly image: ImageShape;
}

export function isImageHdu(hdu: Hdu): hdu is ImageHdu {
  return hdu.image !== undefined;
}

export function describeHdu(
  index: number,
  header: Header,
  lines: readonly string[],
  dataStart: number,
): Hdu {
  const kind = header.cards.get('XTENSION')?.value ?? 'IMAGE';
  const isTiled = kind === 'BINTABLE' && header.cards.get('ZIMAGE')?.value === 'T';
  const stored = { header, dataStart, dataSize: dataSize(header), isTiled };
  const image = isTiled || kind === 'IMAGE' ? shapeIn(header, isTiled ? 'Z' : '') : undefined;
  return isTiled && image
    ? { index, stored, ...unpacked(header, lines, image) }
    : { index, stored, cards: header.cards, lines, image };
}

function shapeIn(header: Header, prefix: 'Z' | ''): ImageShape | undefined {
  const axes = Array.from({ length: Math.min(countIn(header, `${prefix}NAXIS`), 999) }, (_, axis) =>
    countIn(header, `${prefix}NAXIS${axis + 1}`),
  );
  if (axes.length === 0 || axes.includes(0)) return undefined;
  const bitpix = numberIn(header, `${prefix}BITPIX`);
  if (!PIXELS[bitpix]) throw new FormatError('Its image has an impossible BITPIX.');
  return { bitpix, axes };
}

function unpacked(
  header: Header,
  lines: readonly string[],
  { bitpix: packedBitpix, axes }: ImageShape,
): Pick<Hdu, 'cards' | 'lines' | 'image'> {
  const isScaled = hasTileValue(header, 'ZSCALE') && header.cards.get('ZQUANTIZ')?.value !== 'NONE';
  // Integers that each tile scales in its own way can be joined only as floats.
  const bitpix = packedBitpix > 0 && isScaled ? -64 : packedBitpix;
  const blank = bitpix > 0 ? blankOf(header, bitpix) : undefined;
  const entries: [string, string | number][] = [
    ['XTENSION', 'IMAGE'],
    ['BITPIX', bitpix],
    ['NAXIS', axes.length],
    ...axes.map((length, axis): [string, number] => [`NAXIS${axis + 1}`, length]),
    ['PCOUNT', 0],
    ['GCOUNT', 1],
  ];
  if (blank !== undefined) entries.push(['BLANK', blank]);

  const isKept = (keyword: string): boolean =>
    !OF_THE_TABLE.test(keyword) &&
    !OF_THE_COMPRESSION.test(keyword) &&
    (keyword !== 'BLANK' || (bitpix > 0 && blank === undefined));
  const cards = new Map([...header.cards].filter(([keyword]) => isKept(keyword)));
  for (const [keyword, value] of entries)
    cards.set(keyword, {
      kind: typeof value === 'string' ? 'string' : 'other',
      value: String(value),
      comment: '',
    });
  const keptLines = lines.filter((line) => isKept(line.slice(0, 8).trim()));
  return {
    cards,
    lines: [...entries.map(([keyword, value]) => cardLine(keyword, value)), ...keptLines],
    image: { bitpix, axes },
  };
}

/** The BLANK that an image of integers needs because its tiles have ZBLANK, if it has none yet. */
function blankOf(header: Header, bitpix: number): number | undefined {
  if (header.cards.has('BLANK') || !hasTileValue(header, 'ZBLANK')) return undefined;
  const stated = numberIn(header, 'ZBLANK');
  if (!Number.isNaN(stated)) return stated;
  return bitpix === 8 ? 255 : -(2 ** (Math.min(32, bitpix) - 1));
}

/** Such a value is a column of the table, or a keyword if all tiles share it. */
function hasTileValue({ cards }: Header, name: string): boolean {
  return [...cards].some(
    ([keyword, { value }]) =>
      keyword === name || (/^TTYPE\d+$/.test(keyword) && value.toUpperCase() === name),
  );
}
