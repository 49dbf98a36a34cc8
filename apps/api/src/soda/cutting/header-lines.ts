import { writeFitsHeader } from '@almagest/formats';
import { fitsNumber } from '../../images/keywords';

const BLOCK_SIZE = 2880;
const LINE_LENGTH = 80;

/** A card's keyword, its value without quotes, and its comment with the slash. */
const CARD = /^(.{8})= *(?:'((?:[^']|'')*)'|([^/]*))\s*(\/.*)?/;

export interface LineCard {
  readonly keyword: string;
  readonly value: string;
}

/** A FITS header that is being edited. Every line that is not edited stays as it was written. */
export class HeaderLines {
  constructor(private lines: readonly string[]) {}

  cards(): LineCard[] {
    return this.lines.flatMap((line) => cardIn(line) ?? []);
  }

  has(keyword: string): boolean {
    return this.lines.some((line) => line.slice(0, 8).trim().toUpperCase() === keyword);
  }

  remove(isUnwanted: (card: LineCard) => boolean): void {
    this.lines = this.lines.filter((line) => {
      const card = cardIn(line);
      return !card || !isUnwanted(card);
    });
  }

  /** Gives a card the value that `change` returns for it, if any. Its comment stays. */
  edit(change: (card: LineCard) => string | number | boolean | undefined): void {
    this.lines = this.lines.map((line) => {
      const card = cardIn(line);
      const value = card && change(card);
      return card && value !== undefined ? lineOf(card.keyword, value, CARD.exec(line)?.[4]) : line;
    });
  }

  /** Changes a keyword's value. If the header lacks the keyword, nothing happens. */
  replace(keyword: string, value: number | boolean): void {
    this.edit((card) => (card.keyword === keyword ? value : undefined));
  }

  /** Adds to a keyword's number. A keyword that the header lacks is added, as if it had been `absent`. */
  shift(keyword: string, by: number, absent = 0): void {
    if (by === 0) return;
    if (!this.has(keyword)) return this.add(keyword, absent + by);
    this.edit((card) =>
      card.keyword === keyword ? (fitsNumber(card.value) ?? absent) + by : undefined,
    );
  }

  /** At the end, or after the last card that `follows` matches. */
  add(keyword: string, value: number | boolean, follows?: RegExp): void {
    const last = this.lines.findLastIndex((line) => follows?.test(line) ?? true);
    this.lines = this.lines.toSpliced(last + 1, 0, lineOf(keyword, value));
  }

  addHistory(text: string): void {
    this.lines = [...this.lines, fitted(`HISTORY ${text}`)];
  }

  bytes(): Buffer {
    const text = `${this.lines.join('')}END`;
    return Buffer.from(text.padEnd(text.length + paddingAfter(text.length)), 'latin1');
  }
}

export function paddingAfter(size: number): number {
  return (BLOCK_SIZE - (size % BLOCK_SIZE)) % BLOCK_SIZE;
}

function cardIn(line: string): LineCard | undefined {
  const [, keyword, text, other] = CARD.exec(line) ?? [];
  if (keyword === undefined || /^(COMMENT|HISTORY| {8})/.test(keyword)) return undefined;
  return { keyword: keyword.trim().toUpperCase(), value: (text ?? other ?? '').trim() };
}

function lineOf(keyword: string, value: string | number | boolean, comment = ''): string {
  const card = writeFitsHeader([[keyword, value]]).toString('latin1', 0, LINE_LENGTH);
  return fitted(`${card.trimEnd()} ${comment}`);
}

function fitted(text: string): string {
  return text.slice(0, LINE_LENGTH).padEnd(LINE_LENGTH);
}
