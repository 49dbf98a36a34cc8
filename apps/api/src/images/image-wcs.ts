import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ImageHdu } from '@almagest/formats';
import { readWcs, type Keywords, type Wcs } from '@almagest/sky';
import { nameOf, type FileContents } from './file-contents';
import { alternateOf, keywordsOf } from './keywords';
import { findPartners } from './partners';

export interface ImageWcs {
  readonly wcs: Wcs;
  /** What it was read from. */
  readonly keywords: Keywords;
  /** The image whose header describes it. An extension for errors or a mask may share another's. */
  readonly owner: ImageHdu;
}

export interface LocatedImages {
  readonly located: ReadonlyMap<ImageHdu, ImageWcs>;
  /** Why an image has no WCS although its keywords name one. */
  readonly faults: readonly string[];
}

/** An extension's keywords are completed by those of a primary header that has no data. */
export function keywordsFor(hdu: ImageHdu, { primary }: FileContents): Keywords {
  return primary.stored.dataSize === 0 ? keywordsOf(hdu, primary) : keywordsOf(hdu);
}

/** Finds where each image of a file is on the sky. */
export async function locateImages(contents: FileContents): Promise<LocatedImages> {
  const located = new Map<ImageHdu, ImageWcs>();
  const faults: string[] = [];
  const parts = partsOfOneChip(contents);
  for (const hdu of contents.images) {
    const reading = parts.includes(hdu)
      ? 'its extensions are parts of one image, and only the whole has a WCS'
      : readImageWcs(hdu, keywordsFor(hdu, contents));
    if (typeof reading === 'string') faults.push(reading);
    else if (reading) located.set(hdu, reading);
    await nextTurn();
  }

  const others = contents.images.filter((hdu) => !located.has(hdu) && !hasOtherAxes(hdu));
  for (const [other, owner] of findPartners(others, [...located.keys()])) {
    const shared = located.get(owner);
    const fits = (axis: number): boolean =>
      other.image.axes[axis - 1] === owner.image.axes[axis - 1];
    if (shared?.wcs.axes.every(fits)) located.set(other, shared);
  }
  return { located, faults };
}

/** A text is the reason why its WCS cannot be used. */
function readImageWcs(owner: ImageHdu, primary: Keywords): ImageWcs | string | undefined {
  const letter = [...owner.cards]
    .find(([name, { value }]) => /^CTYPE\d[A-Z]$/.test(name) && /^(RA|GLON)-/.test(value))?.[0]
    .at(-1);
  let fault: string | undefined;
  // Solar telescopes give their place among the stars in an alternate WCS.
  for (const keywords of letter ? [primary, alternateOf(primary, letter)] : [primary]) {
    const reading = readWcs(keywords);
    if (reading.kind === 'unusable') fault ??= reading.reason;
    if (reading.kind !== 'celestial') continue;
    if (reading.wcs.hasScale) return { wcs: reading.wcs, keywords, owner };
    fault ??= "neither CD nor CDELT gives the pixels' size";
  }
  return fault;
}

/** Extensions that take their WCS from the primary header, but are the amplifiers of a chip. */
function partsOfOneChip({ primary, images }: FileContents): ImageHdu[] {
  if (!primary.cards.has('CRPIX1') || primary.stored.dataSize > 0) return [];
  const heirs = images.filter(({ cards }) => !cards.has('CRPIX1'));
  const kinds = new Set(heirs.map((hdu) => nameOf(hdu).replace(/\d/g, '')));
  const places = new Set(heirs.flatMap(({ cards }) => cards.get('DETSEC')?.value ?? []));
  return kinds.size < heirs.length || places.size > 1 ? heirs : [];
}

/** Whether its first axis is known to be something else, such as a wavelength. */
function hasOtherAxes({ cards }: ImageHdu): boolean {
  return !/^(|LINEAR|PIXELS?|(RA|DEC|.LON|.LAT)\b.*)$/i.test(cards.get('CTYPE1')?.value ?? '');
}
