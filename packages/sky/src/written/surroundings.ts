// What programs and papers write around the two numbers of a position.

import { PositionError } from './position-error';

/** SIMBAD follows a position with its wavelength, error ellipse, quality and source. */
const SIMBAD_ENDING =
  / (?:\((?:rad|mm|smm|[fmn]?ir|infra|opt|uv|x|gam|~)[a-z -]*\)|\[[\d\s.~]*\]).*$/i;
const DS9_REGION =
  /\b(?:circle|point|ellipse|box|annulus) ?\(([^,()]*),([^,()]*)[^()]*\)(?: ?#.*)?$/i;
const FILLER = /\b(?:sky)?coord(?:inate)?s?\b\.?|\bposition\b|\band(?= dec?| δ| b\b)/gi;

const RA = String.raw`right ascension|r\.? ?a\.?|alpha|α`;
const DEC = String.raw`declination|decl?\.?|de|delta|δ`;
const AXES = [
  { first: RA, second: DEC, frame: undefined },
  { first: 'glon|l', second: 'glat|b', frame: 'galactic' },
].map(({ first, second, frame }) => {
  const label = (names: string): string => String.raw`(?<![a-z])(?:${names})(?![a-z])[ _=:]*`;
  return {
    frame,
    together: new RegExp(`^${label(first)}[,/ ]*${label(second)}(.+)$`, 'i'),
    inOrder: new RegExp(`^${label(first)}(.+?)[,; ]*${label(second)}(.+)$`, 'i'),
    reversed: new RegExp(`^${label(second)}(.+?)[,; ]*${label(first)}(.+)$`, 'i'),
  };
});

/** `+0.9/-0.6`, `+0.9-0.6` or `^{+0.9}_{-0.6}`, but not `+0.9 -0.6`, which may be a declination and a magnitude. */
const UNEVEN_ERROR =
  / ?\(\+[\d.]+[ ,/]*[-−][\d.]+( [^()]{0,40})?\)|(?<=\d) ?\+[\d.]+\/[-−][\d.]+|(?<=\.\d{1,12})\+[\d.]+[-−][\d.]+|\^\{\+[\d.]+\}_\{-[\d.]+\}/g;

/** Twice in a row, they can only be errors. */
const SPACED_ERRORS = /(?<=\d) +\+[\d.]+ +[-−][\d.]+( +[+−-]?[\d.]+) +\+[\d.]+ +[-−][\d.]+/;

/** `197.45 ± 0.01` and `197.45(1)` are 197.45. */
export function withoutErrors(text: string): string {
  return text
    .replace(SPACED_ERRORS, '$1')
    .replace(UNEVEN_ERROR, '')
    .replace(
      / ?\(?(?:±|\+\/[-−]|\$?\\pm\$?) ?(?:\d+\.?\d*|\.\d+)(?: ?(?:arcsec|arcmin|mas|s)\b|["'″′])?\)?/g,
      (error) => (error.endsWith(')') && !error.includes('(') ? ')' : ''),
    )
    .replace(/(?<=\.\d{1,12})\(\d\d?\)/g, '');
}

/** Without what SIMBAD and DS9 add. */
export function withoutExtras(text: string): string {
  if (/^(image|physical|detector)\b.*\d/i.test(text))
    throw new PositionError('These are pixels of an image. Save the region in fk5 or icrs.');
  return text.replace(SIMBAD_ENDING, '').replace(DS9_REGION, ' $1, $2').replace(FILLER, ' ');
}

export interface Bare {
  /** The two coordinates if labels tell them apart, and else one text with both. */
  readonly texts: readonly [string] | readonly [string, string];
  /** The frame that the labels imply. */
  readonly frame?: string | undefined;
  readonly isLabelled: boolean;
}

/** Without brackets, and without labels such as `RA=` or `(l, b) =`. */
export function withoutLabels(written: string): Bare {
  const text = trimmed(written.replace(/[()[\]{}<>]/g, ' ').replace(/ +/g, ' '));
  for (const { frame, together, inOrder, reversed } of AXES) {
    const [, both] = together.exec(text) ?? [];
    // astropy prints "(ra, dec) in deg".
    if (both) return { texts: [trimmed(both.replace(/^in deg /, ''))], frame, isLabelled: true };
    const [first, second] =
      inOrder.exec(text)?.slice(1) ?? reversed.exec(text)?.slice(1).reverse() ?? [];
    if (first && second)
      return { texts: [trimmed(first), trimmed(second)], frame, isLabelled: true };
  }
  return { texts: [text], isLabelled: false };
}

/** Without the punctuation of a sentence, or the quotes of a program. */
function trimmed(text: string): string {
  return text
    .replace(/^[ ,;:=]+|[ ,;]+$|(?<=\.\d+|\D)\.$/g, '')
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();
}
