import { isNullWord, type Card } from '@almagest/formats';
import { readNumber } from '@almagest/sky';

/** A card's value without FITS's own spellings, so that it can be read like a cell of a text table. */
export function plainValue({ kind, value }: Card): string {
  if (kind === 'string') return value;
  if (value === 'T' || value === 'F') return String(value === 'T');
  return value.replace(/^([+-]?)0+(?=\d)/, '$1').replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, 'e');
}

/** The keywords of a frame. One whose value is empty, or a word for "none", counts as absent. */
export class Keywords {
  constructor(readonly cards: ReadonlyMap<string, Card>) {}

  names(): string[] {
    return [...this.cards.keys()];
  }

  text(keyword: string): string | undefined {
    const card = this.cards.get(keyword);
    // IRAF splits one long text over its WAT cards, so their leading blanks count.
    const value = card && (keyword.startsWith('WAT') ? card.value : plainValue(card).trim());
    // A scanned plate has the sign of its declination in a card of its own.
    if (keyword === 'PLTDECSN') return value;
    return value === undefined || isNullWord(value) || /^(indef|unknown|undef(ined)?)$/i.test(value)
      ? undefined
      : value;
  }

  /** Some programs put their numbers in quotes. */
  number(keyword: string): number | undefined {
    return readNumber(this.text(keyword) ?? '');
  }

  comment(keyword: string): string {
    return this.cards.get(keyword)?.comment ?? '';
  }

  /** For a message: `RA = -999, DEC = -999`. */
  quote(...keywords: readonly string[]): string {
    return keywords.map((keyword) => `${keyword} = ${this.text(keyword) ?? ''}`).join(', ');
  }
}
