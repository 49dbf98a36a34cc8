import type { Section } from '@almagest/formats';
import type { Keywords } from '@almagest/sky';
import type { FileContents } from '../../images/file-contents';
import { keywordsFor } from '../../images/image-wcs';
import { keywordsOf } from '../../images/keywords';
import { HeaderLines } from './header-lines';
import type { Cut } from './plan';

export const CHECKSUMS = /^(CHECKSUM|DATASUM)$/;

/** These sum up pixels that a cutout may lack. */
const OF_ALL_PIXELS = /^(DATAMIN|DATAMAX|DATAMEAN|DATAMD5|IRAF-M(IN|AX))$/;

/** A value such as DATASEC's, which names pixels of the whole image. */
const SECTION = /^\[\s*\d+\s*:\s*\d+\s*,[\d\s:,]+\]$/;

/** Such a keyword shows that a header has a WCS. Its last letter, if any, names an alternate one. */
const OF_AN_AXIS = /^(?:(?:CTYPE|CRVAL|CRPIX|CDELT)\d+|(?:CD|PC)\d+_\d+)([A-Z]?)$/;

/** These mean something only beside the header's own pixels. */
const OF_THE_DATA =
  /^(NAXIS\d+|GROUPS|[PG]COUNT|BSCALE|BZERO|BLANK|WCSAXES[A-Z]?|(CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA|CNPIX|LTV|AMD[XY]|CPDIS|D2IMDIS|D2IM|DP)\d+[A-Z]?|(CD|PC|PV|PS|LTM|WAT)\d+_\d+[A-Z]?|[AB]P?_(ORDER|\d+_\d+)|L(ON|AT)POLE[A-Z]?)$/;

/** The header of an image, for the part of it that is cut out. */
export function cutHeader({ hdu, section }: Cut, contents: FileContents): HeaderLines {
  const header = new HeaderLines(hdu.lines);
  header.remove(({ keyword }) => CHECKSUMS.test(keyword));
  if (section.every(({ length }, axis) => length === hdu.image.axes[axis])) return header;

  for (const [axis, { length }] of section.entries()) header.replace(`NAXIS${axis + 1}`, length);
  removeWhatNamesPixels(header);
  const inherited =
    contents.primary.stored.dataSize === 0 ? [...contents.primary.cards.keys()] : [];
  const keywords = keywordsFor(hdu, contents);
  moveOrigin(header, section, keywords, [...hdu.cards.keys(), ...inherited]);
  movePhysicalOrigin(header, section, keywords);
  const ranges = section.map(({ start, length }) => `${start + 1}:${start + length}`);
  header.addHistory(`Cutout [${ranges.join()}] of HDU ${hdu.index}`);
  return header;
}

/** The primary header of a cutout that has none of the primary HDU's pixels. */
export function emptyPrimary({ primary }: FileContents, cuts: readonly Cut[]): HeaderLines {
  const header = new HeaderLines(primary.lines);
  header.remove(({ keyword }) => CHECKSUMS.test(keyword));
  removeWhatNamesPixels(header);
  if (primary.stored.dataSize > 0) {
    header.replace('NAXIS', 0);
    header.remove(({ keyword }) => OF_THE_DATA.test(keyword));
    return header;
  }
  // A WCS that the extensions inherit must stay true of them.
  const heir = cuts.find(({ hdu }) => !['CRPIX1', 'CNPIX1'].some((name) => hdu.cards.has(name)));
  if (heir) moveOrigin(header, heir.section, keywordsOf(primary), [...primary.cards.keys()]);
  return header;
}

export function announceExtensions(primary: HeaderLines, count: number): void {
  primary.replace('NEXTEND', count);
  if (count === 0) return;
  primary.replace('EXTEND', true);
  if (!primary.has('EXTEND')) primary.add('EXTEND', true, /^NAXIS\d* *=/);
}

/** A size such as DETSIZE looks like a section, but stays true. */
function removeWhatNamesPixels(header: HeaderLines): void {
  header.remove(
    ({ keyword, value }) =>
      OF_ALL_PIXELS.test(keyword) || (SECTION.test(value) && !/SIZE?$/.test(keyword)),
  );
}

/** SIP, TPV and TNX count from CRPIX, so they move with it. A scanned plate counts from CNPIX. */
function moveOrigin(
  header: HeaderLines,
  section: Section,
  keywords: Keywords,
  names: readonly string[],
): void {
  const letters = new Set(names.flatMap((name) => OF_AN_AXIS.exec(name)?.[1] ?? []));
  for (const [index, { start }] of section.entries()) {
    for (const letter of letters) {
      const keyword = `CRPIX${index + 1}${letter}`;
      header.shift(keyword, -start, keywords.number(keyword));
    }
    const corner = keywords.number(`CNPIX${index + 1}`);
    if (corner !== undefined) header.shift(`CNPIX${index + 1}`, start, corner);
  }
}

/** With IRAF's LTV and LTM, DS9 shows a pixel's place in the whole image as its physical position. */
function movePhysicalOrigin(header: HeaderLines, section: Section, keywords: Keywords): void {
  if (section.every(({ start }) => start === 0)) return;
  for (const [index, { start }] of section.entries()) {
    const [offset, scale] = [`LTV${index + 1}`, `LTM${index + 1}_${index + 1}`];
    header.shift(offset, -start, keywords.number(offset));
    if (keywords.number('LTM1_2') === undefined && !header.has(scale) && scale.length <= 8)
      header.add(scale, keywords.number(scale) ?? 1);
  }
}
