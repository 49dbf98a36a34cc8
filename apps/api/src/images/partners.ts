// Extensions for errors, weights and masks often have no WCS. They lie on the pixels of another image.
import type { ImageHdu } from '@almagest/formats';
import { nameOf, versionOf } from './file-contents';

/** For each of the `others`, the image among `located` that it belongs to, if that is clear. */
export function findPartners(
  others: readonly ImageHdu[],
  located: readonly ImageHdu[],
): Map<ImageHdu, ImageHdu> {
  const candidates = located.map(traitsOf);
  const claims = new Map<string, [ImageHdu, ImageHdu] | undefined>();
  for (const other of others.map(traitsOf)) {
    const [partner] = candidates
      .filter((candidate) => mayBelongTo(other, candidate))
      .map((candidate) => ({ hdu: candidate.hdu, likeness: likeness(other, candidate) }))
      .sort((a, b) => b.likeness - a.likeness);
    if (!partner) continue;
    // An image has one extension of each kind. Of two, one must lie elsewhere, and nothing says which.
    const claim = `${partner.hdu.index} ${other.kind}`;
    claims.set(claim, claims.has(claim) ? undefined : [other.hdu, partner.hdu]);
  }
  return new Map([...claims.values()].filter((pair) => pair !== undefined));
}

interface Traits {
  readonly hdu: ImageHdu;
  /** Its name without digits, so that CCD1 and CCD2 are of one kind. */
  readonly kind: string;
  readonly words: readonly string[];
  /** What tells the chips of a mosaic apart, as far as the header has it. */
  readonly chip: readonly (string | number | undefined)[];
}

function traitsOf(hdu: ImageHdu): Traits {
  const name = nameOf(hdu) || (hdu.index === 0 ? 'PRIMARY' : '');
  const digits = /\d+/.exec(name)?.[0];
  return {
    hdu,
    kind: name.replace(/\d/g, ''),
    words: name.match(/[A-Z]+|\d+/g) ?? [],
    chip: [versionOf(hdu), digits && Number(digits), hdu.cards.get('DETSEC')?.value],
  };
}

function mayBelongTo(other: Traits, image: Traits): boolean {
  const [axes, imageAxes] = [other.hdu.image.axes, image.hdu.image.axes];
  return (
    [0, 1].every((axis) => axes[axis] === imageAxes[axis]) &&
    other.kind !== image.kind &&
    other.chip.every((value, index) => {
      const ofImage = image.chip[index];
      return value === undefined || ofImage === undefined || value === ofImage;
    })
  );
}

/** Words that the names share count most. Then the nearest image before it wins. */
function likeness(other: Traits, image: Traits): number {
  const shared = other.words.filter((word) => image.words.includes(word)).length;
  const distance = other.hdu.index - image.hdu.index;
  return shared + 1 / (2 * distance + Math.sign(distance));
}
