import { isNullWord, type Hdu } from '@almagest/formats';
import { readNumber, type Keywords } from '@almagest/sky';

/** The keywords of which each description of an image's axes has its own. */
const OF_A_WCS =
  /^((CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA)\d|(CD|PC|PV)\d_\d+|LONPOLE|LATPOLE|RADESYS|EQUINOX)$/;

/** The first of these headers that has a keyword gives its value. */
export function keywordsOf(...headers: readonly Pick<Hdu, 'cards'>[]): Keywords {
  const text = (keyword: string): string | undefined => {
    const value = headers.find(({ cards }) => cards.has(keyword))?.cards.get(keyword)?.value;
    // IRAF's cards are parts of one long text, and a plate's sign is a dash, which elsewhere means none.
    if (value === undefined || /^(WAT\d|PLTDECSN)/.test(keyword)) return value;
    return isNullWord(value.trim()) ? undefined : value.trim();
  };
  return { text, number: (keyword) => fitsNumber(text(keyword) ?? '') };
}

/** Fortran writes D before an exponent. */
export function fitsNumber(text: string): number | undefined {
  return readNumber(text.trim().replace(/d/i, 'e'));
}

/** A header can describe its axes again, in keywords that end in a letter. This puts those first. */
export function alternateOf(keywords: Keywords, letter: string): Keywords {
  const nameOf = (keyword: string): string => {
    if (!OF_A_WCS.test(keyword)) return keyword;
    const isShared = /^(RADESYS|EQUINOX)$/.test(keyword) && !keywords.text(keyword + letter);
    return isShared ? keyword : keyword + letter;
  };
  return {
    text: (keyword) => keywords.text(nameOf(keyword)),
    number: (keyword) => keywords.number(nameOf(keyword)),
  };
}

/** The keywords that `read` asks for and finds. */
export function keywordsUsedBy(
  read: (keywords: Keywords) => unknown,
  keywords: Keywords,
): Record<string, string | number> {
  const used: Record<string, string | number> = {};
  const note = (keyword: string): string => {
    const number = keyword.startsWith('WAT') ? undefined : keywords.number(keyword);
    const value = number ?? keywords.text(keyword);
    if (value !== undefined) used[keyword] = value;
    return keyword;
  };
  read({
    text: (keyword) => keywords.text(note(keyword)),
    number: (keyword) => keywords.number(note(keyword)),
  });
  return used;
}
