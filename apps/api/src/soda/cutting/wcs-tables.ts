// Some WCSs keep a part of themselves in other extensions, which a cutout must take along.
import { invalid } from '@almagest/archive';
import type { Hdu, Section } from '@almagest/formats';
import { nameOf, versionOf } from '../../images/file-contents';
import { CHECKSUMS } from './cut-headers';
import { HeaderLines, type LineCard } from './header-lines';

/** A record such as `DP1 = 'EXTVER: 2'` names the lookup table of a distortion. */
const LOOKUP = /^(DP|DQ|D2IM)\d+[A-Z]?$/;
const VERSION = /^EXTVER: *(\d+)/;

export interface WcsTable {
  readonly hdu: Hdu;
  readonly header: HeaderLines;
}

/** Gathers the extensions that the cut images refer to. */
export class WcsTables {
  /** By what makes each copy differ from the others. */
  private readonly copies = new Map<string, WcsTable & { readonly version: number }>();

  constructor(private readonly hdus: readonly Hdu[]) {}

  list(): WcsTable[] {
    return [...this.copies.values()];
  }

  /** Takes the tables of an image's header, and makes the header refer to their copies. */
  takeFor(header: HeaderLines, section: Section): void {
    const cards = header.cards();
    const corner = section.map(({ start }) => start);
    if (corner.some(Boolean)) requireMovable(cards);
    header.edit(({ keyword, value }) => {
      const [kind, version] = [LOOKUP.exec(keyword)?.[1], VERSION.exec(value)?.[1]];
      if (!kind || !version) return undefined;
      // DQ corrects positions that count from CRPIX, and the others correct pixels.
      const shifts = kind === 'DQ' ? [] : shiftsOfTable(cards, keyword, corner);
      const copy = this.take(kind === 'D2IM' ? 'D2IMARR' : 'WCSDVARR', Number(version), shifts);
      return copy === undefined ? undefined : `EXTVER: ${copy}`;
    });
    for (const { keyword, value } of cards) {
      // Hubble's older files name their one table only by the axis that it corrects.
      if (keyword === 'AXISCORR' && !header.has('D2IMDIS1') && !header.has('D2IMDIS2'))
        this.take('D2IMARR', 1, [corner[Number(value) - 1] ?? 0]);
      // An axis of the type -TAB has its values in a table, which counts from CRPIX.
      if (/^PS\d+_0[A-Z]?$/.test(keyword)) this.takeAll(value.toUpperCase());
    }
  }

  private takeAll(name: string): void {
    for (const hdu of this.hdus)
      if (nameOf(hdu) === name && !hdu.image) this.take(name, versionOf(hdu) ?? 1, []);
  }

  /** Gives the copy's EXTVER. Chips that share a table are cut at different places, so each gets its own. */
  private take(name: string, version: number, shifts: readonly number[]): number | undefined {
    const ofName = this.hdus.filter((hdu) => nameOf(hdu) === name);
    const hdu = ofName.find((each) => (versionOf(each) ?? 1) === version);
    if (!hdu) return undefined;
    const key = `${hdu.index} ${shifts.join()}`;
    const earlier = this.copies.get(key);
    if (earlier) return earlier.version;

    const header = new HeaderLines(hdu.lines);
    header.remove(({ keyword }) => CHECKSUMS.test(keyword));
    // A table's CRVAL is the pixel of the image at which it begins.
    for (const [axis, shift] of shifts.entries()) header.shift(`CRVAL${axis + 1}`, -shift);
    const isSecond = this.list().some((copy) => copy.hdu === hdu);
    const unused = Math.max(...ofName.map((each) => versionOf(each) ?? 1)) + this.copies.size;
    if (isSecond) header.shift('EXTVER', unused - version, 1);
    this.copies.set(key, { hdu, header, version: isSecond ? unused : version });
    return isSecond ? unused : version;
  }
}

/** For each axis of a table, the cut's offset along the image's axis that it follows. */
function shiftsOfTable(cards: readonly LineCard[], keyword: string, corner: number[]): number[] {
  return [1, 2].map((axis) => {
    const record = cards.find(
      (card) => card.keyword === keyword && card.value.startsWith(`AXIS.${axis}:`),
    );
    return corner[Number(record?.value.split(':')[1] ?? axis) - 1] ?? 0;
  });
}

function requireMovable(cards: readonly LineCard[]): void {
  const other = cards.find(
    ({ keyword, value }) => /^CPDIS\d+[A-Z]?$/.test(keyword) && !/^lookup$/i.test(value),
  );
  if (other)
    throw invalid(
      `The file's WCS would not stay right in a cutout: the distortion of ${other.keyword} = '${other.value}' cannot be moved.`,
    );
}
