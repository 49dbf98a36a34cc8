import type { SkyPoint } from '../sphere';
import { toIcrs, type Frame } from './frames';

// Descriptors, messages and stored layouts give a frame by its name: ICRS, galactic, supergalactic,
// ecliptic, or an equinox such as B1950 (in FK4) or J1975 (in FK5).

export const ICRS = 'ICRS';

/** The sky as it looks on the night itself. Only a FITS header has the date that this needs. */
export const APPARENT = 'apparent';

export const FRAME_NAMES =
  'ICRS, galactic, supergalactic, ecliptic, apparent or an equinox such as B1950';

/** The FITS standard takes an equinox before this year to be in FK4. */
const FIRST_YEAR_OF_FK5 = 1984;

const OTHER_NAMES: Readonly<Record<string, string>> = {
  icrs: ICRS,
  fk5: ICRS,
  fk4: 'B1950',
  galactic: 'galactic',
  supergalactic: 'supergalactic',
  ecliptic: 'ecliptic',
  apparent: APPARENT,
  gappt: APPARENT,
  jnow: APPARENT,
};

/** The name of the frame that a text such as `1950.0`, `J2000` or `FK4` means. */
export function readFrameName(text: string): string | undefined {
  const [, letter, digits] = /^([BJ]?) ?(\d{4}(?:\.\d*)?)$/i.exec(text.trim()) ?? [];
  const word = text.trim().toLowerCase();
  if (digits === undefined) return Object.hasOwn(OTHER_NAMES, word) ? OTHER_NAMES[word] : undefined;
  const year = Number(digits);
  if (year < 1700 || year > 2200) return undefined;
  const name = (letter?.toUpperCase() || (year < FIRST_YEAR_OF_FK5 ? 'B' : 'J')) + String(year);
  // They differ by 0.03″ at most, and people write J2000 for both.
  return name === 'J2000' ? ICRS : name;
}

/** The equatorial frame that a comment or a description mentions. An epoch is no equinox, and does not count. */
export function frameMentioned(text: string): string | undefined {
  const plain = text.replace(/\bep(och)?\.?[ =:]*[BJ]?\d{4}(\.\d*)?/gi, '');
  const [, stated, lettered, bracketed, word] =
    /\beq(?:uinox)?[ =:'"]*([BJ]?\d{4}(?:\.\d+)?)|\b([BJ] ?(?:1[89]|20)\d\d(?:\.\d+)?)\b|\((1[89]\d\d|2000)(?:\.0*)?\)|\b(ICRS)\b/i.exec(
      plain,
    ) ?? [];
  return readFrameName(stated ?? lettered ?? bracketed ?? word ?? /FK[45]/.exec(plain)?.[0] ?? '');
}

/** Those of a file's comments that speak of its coordinates. */
export function aboutCoordinates(comments: readonly string[]): string[] {
  return comments.filter((line) => /equinox|coord|position|radesys|ascension|\bRA\b/i.test(line));
}

/** The frame that a file's comments give its coordinates, if they agree on one. */
export function frameInComments(comments: readonly string[]): string | undefined {
  const lines = aboutCoordinates(comments);
  const [frame, other] = new Set(lines.flatMap((line) => frameMentioned(line) ?? []));
  const isContradicted = frame !== ICRS && lines.some((line) => /J2000|ICRS/i.test(line));
  return other || isContradicted ? undefined : frame;
}

/** Converts positions in the frame of this name to ICRS. */
export function converterFrom(name: string): (point: SkyPoint) => SkyPoint {
  return name === ICRS ? (point) => point : toIcrs(frameNamed(name));
}

function frameNamed(name: string): Frame {
  if (name === 'galactic' || name === 'supergalactic') return { kind: name };
  if (name === 'ecliptic') return { kind: name, equinox: 2000 };
  const equinox = Number(name.slice(1));
  return name.startsWith('B') ? { kind: 'fk4', equinox, eTerms: true } : { kind: 'fk5', equinox };
}
