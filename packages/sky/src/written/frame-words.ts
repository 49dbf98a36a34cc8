import { APPARENT, ICRS, readFrameName } from '../frames/frame-names';
import { PositionError } from './position-error';

const YEAR = String.raw`(?:1[89]|20)\d\d(?:\.\d+)?`;

/** The date of a measurement, which says nothing of the axes. An old catalogue's "epoch 1950" is its equinox too. */
const EPOCH = new RegExp(String.raw`\bep(?:och)?\b[ =:.]*([BJ]?${YEAR})`, 'gi');
const EQUINOX = new RegExp(String.raw`\beq(?:uinox)?\b[ =:.]*([BJ]?${YEAR})`, 'gi');
/** No coordinate is as large as a year, but the seconds of one can have such decimals. */
const LOOSE_YEAR = new RegExp(
  String.raw`(?:(?<![a-z])|(?<=ra|dec?))([BJ] ?${YEAR})(?![\d.])|(?<=[(_αδ]|ra|dec?)(${YEAR})(?![\d.])|(?<=[ ,;])((?:1950|2000)(?:\.0*)?)$`,
  'gi',
);
const SYSTEM =
  /(?<![a-z])(icrs|fk[45]|(?:super)?gal(?:actic)?|ecl(?:iptic)?|apparent|jnow|equatorial)(?![a-z\d])\.?/gi;

const SHORT_NAMES: Readonly<Record<string, string>> = {
  gal: 'galactic',
  supergal: 'supergalactic',
  ecl: 'ecliptic',
};

/** The words of a text that tell its frame. */
export interface FrameWords {
  readonly systems: readonly string[];
  readonly equinoxes: readonly string[];
  /** Years that are not said to be either an equinox or an epoch. */
  readonly years: readonly string[];
}

export function takeFrameWords(text: string): { words: FrameWords; rest: string } {
  const [systems, equinoxes, years]: [string[], string[], string[]] = [[], [], []];
  const keepIn = (list: string[], word: string | undefined): string => {
    if (word) list.push(word);
    return ' ';
  };
  const rest = text
    .replace(EQUINOX, (_, year: string) => keepIn(equinoxes, year))
    .replace(EPOCH, (_, year: string) => keepIn(years, /^B?19[05]0/i.exec(year)?.[0]))
    .replace(LOOSE_YEAR, (year) => keepIn(years, year))
    .replace(SYSTEM, (_, word: string) => keepIn(systems, word.toLowerCase()));
  return { words: { systems, equinoxes, years }, rest };
}

/** The frame that the words agree on, if they state one. */
export function frameOf({ systems, equinoxes, years }: FrameWords): string | undefined {
  const [system, other] = new Set(
    systems.filter((word) => word !== 'equatorial').map((word) => SHORT_NAMES[word] ?? word),
  );
  if (other) throw new PositionError(`It names two frames, ${system} and ${other}.`);
  const usual = system && readFrameName(system);
  if (usual === APPARENT)
    throw new PositionError('An apparent position depends on its date. Give it for J2000.');
  if (usual?.endsWith('galactic')) return usual;

  const written = equinoxes.length > 0 ? equinoxes : years;
  const [frame, second] = new Set(written.map((year) => readFrameName(year) ?? year));
  if (!frame) return usual;
  if (second) throw new PositionError(`It names two equinoxes, ${written.join(' and ')}.`);
  const isJulian = !frame.startsWith('B');
  // ICRS has no equinox, so a Julian year beside it is an epoch.
  if (system === 'icrs' && isJulian) return ICRS;
  if (system === 'ecliptic' && frame === ICRS) return system;
  if (system && system !== (isJulian ? 'fk5' : 'fk4'))
    throw new PositionError(`${written[0]} does not go with ${system.toUpperCase()}.`);
  if (!system && isJulian && frame !== ICRS && equinoxes.length === 0)
    throw new PositionError(
      `${frame} may be an epoch or an equinox. Add ICRS if it is the epoch, as in Gaia, or FK5 if it is the equinox.`,
    );
  return frame;
}
