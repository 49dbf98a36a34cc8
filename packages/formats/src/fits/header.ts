import { FormatError } from '../input/incoming-table';

export const BLOCK_SIZE = 2880;
const CARD_SIZE = 80;
const MAX_BLOCKS = 2000;
const MAX_STRING_LENGTH = 68;

/** A keyword's value, as text. */
export interface Card {
  readonly kind: 'string' | 'other';
  readonly value: string;
  readonly comment: string;
}

export interface Header {
  /** Without comments, history and keywords that have no value. The first of a keyword counts. */
  readonly cards: ReadonlyMap<string, Card>;
  /** In the file, with its padding. */
  readonly size: number;
}

export function isFits(head: Buffer): boolean {
  return head.toString('latin1', 0, 9) === 'SIMPLE  =';
}

/** Reads blocks up to the END card. Whatever follows END in its block is ignored. */
export async function readHeader(nextBlock: () => Promise<Buffer>): Promise<Header> {
  const cards = new Map<string, Card>();
  let continued: string | undefined;
  for (let blocks = 1; blocks <= MAX_BLOCKS; blocks++) {
    const block = await nextBlock();
    for (let start = 0; start < BLOCK_SIZE; start += CARD_SIZE) {
      const line = block
        .toString('latin1', start, start + CARD_SIZE)
        .replace(/[^ -~\xa0-\xff]/g, ' ');
      if (/^END {5}/.test(line)) return { cards, size: blocks * BLOCK_SIZE };
      if (line.length < CARD_SIZE) throw new FormatError('It ends in the middle of a FITS header.');

      const earlier = continued === undefined ? undefined : cards.get(continued);
      if (continued !== undefined && earlier?.value.endsWith('&') && line.startsWith('CONTINUE')) {
        const { value, comment } = parseValue(line.slice(8));
        cards.set(continued, {
          kind: 'string',
          value: earlier.value.slice(0, -1) + value,
          comment: `${earlier.comment} ${comment}`.trim(),
        });
        continue;
      }
      const [, keyword, rest] =
        /^HIERARCH ([^=]+)=(.*)/.exec(line) ??
        /^(?!COMMENT|HISTORY| {8})(.{8})=(.*)/.exec(line) ??
        [];
      const name = keyword?.trim().toUpperCase();
      continued = name && !cards.has(name) ? name : undefined;
      if (continued) cards.set(continued, parseValue(rest ?? ''));
    }
  }
  throw new FormatError(`A FITS header has no END within ${MAX_BLOCKS} blocks.`);
}

function parseValue(text: string): Card {
  const string = /^\s*'((?:[^']|'')*)'?[^/]*\/?(.*)/.exec(text);
  if (string)
    return {
      kind: 'string',
      value: (string[1] ?? '').replaceAll("''", "'").trimEnd(),
      comment: string[2]?.trim() ?? '',
    };
  const [value = '', ...comment] = text.split('/');
  return { kind: 'other', value: value.trim(), comment: comment.join('/').trim() };
}

/** A keyword that counts something. */
export function countIn({ cards }: Header, keyword: string, fallback?: number): number {
  const card = cards.get(keyword);
  const count = card ? Number(card.value || NaN) : fallback;
  if (count === undefined || !Number.isSafeInteger(count) || count < 0)
    throw new FormatError(`A FITS header lacks a valid ${keyword}.`);
  return count;
}

/** The bytes of data that follow a header, without their padding. */
export function dataSize(header: Header): number {
  const axes = Array.from({ length: Math.min(countIn(header, 'NAXIS'), 999) }, (_, index) =>
    countIn(header, `NAXIS${index + 1}`),
  );
  // The random groups of radio astronomy are marked by a first axis of length 0.
  if (axes[0] === 0 && header.cards.get('GROUPS')?.value === 'T') axes.shift();
  const values = axes.length === 0 ? 0 : axes.reduce((product, length) => product * length);
  const bytes = Math.abs(Number(header.cards.get('BITPIX')?.value ?? 8)) / 8;
  const size = bytes * countIn(header, 'GCOUNT', 1) * (countIn(header, 'PCOUNT', 0) + values);
  if (!Number.isSafeInteger(size)) throw new FormatError('A FITS header gives an impossible size.');
  return size;
}

export function paddedSize(size: number): number {
  return Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
}

export type HeaderEntry = readonly [
  keyword: string,
  value: string | number | bigint | boolean | undefined,
];

/** As much of a text as one card holds, in the characters that FITS allows. */
export function fitToCard(text: string, room = MAX_STRING_LENGTH): string {
  let fitted = text
    .replace(/\s/g, ' ')
    .replace(/[^ -~]/gu, '?')
    .slice(0, room);
  while (fitted.replaceAll("'", "''").length > room) fitted = fitted.slice(0, -1);
  return fitted.trim();
}

export function cardLine(keyword: string, value: string | number | bigint | boolean): string {
  const text =
    typeof value === 'string'
      ? `'${fitToCard(value).replaceAll("'", "''").padEnd(8)}'`
      : String(typeof value === 'boolean' ? 'FT'[Number(value)] : value)
          // FITS allows no small letter in 1e-7.
          .toUpperCase()
          .padStart(20);
  return `${keyword.padEnd(8)}= ${text}`.padEnd(CARD_SIZE);
}

export function writeHeader(entries: readonly HeaderEntry[]): Buffer {
  const cards = entries.flatMap(([keyword, value]) =>
    value === undefined ? [] : cardLine(keyword, value),
  );
  const text = `${cards.join('')}END`;
  return Buffer.from(text.padEnd(paddedSize(text.length)), 'latin1');
}

/** The cards before END in a header's blocks, with blanks in place of control characters. */
export function linesOf(blocks: readonly Buffer[]): string[] {
  const text = Buffer.concat(blocks).toString('latin1');
  const lines = text.replace(/[^ -~\xa0-\xff]/g, ' ').match(/.{80}/g) ?? [];
  return lines.slice(
    0,
    lines.findIndex((line) => line.startsWith('END     ')),
  );
}
