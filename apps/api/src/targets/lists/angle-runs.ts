// Positions whose parts stand in words of their own, as in `01 09 43.9 +35 37 14`.

import { readStarName } from '@almagest/archive';
import { kindOf, plain } from './angle-cells';
import { LineError } from './line-error';

interface Run {
  /** Each word stands as one letter: an integer, a fraction, or `+` for whole degrees with a sign. */
  readonly pattern: RegExp;
  /** How many words each coordinate has. */
  readonly parts: readonly [ra: number, dec: number];
  readonly fits?: (run: readonly string[], before: string | undefined) => boolean;
}

const isHour = (word = ''): boolean => /^\d\d?$/.test(word) && Number(word) < 24;
const hasTwoDigits = (word: string): boolean => /^\D?\d\d([.,]|$)/.test(plain(word));

/** A number after a word may be a part of the name, unless it has a leading zero or the name has its number. */
function beginsClearly([hours = '']: readonly string[], before: string | undefined): boolean {
  return isHour(hours) && (before === undefined || hours.startsWith('0') || /\d/.test(before));
}

/** In `262 01 52.8 +36 08 0.0161`, the last number has too many decimals to be seconds. */
function endsInRedshift([, , ra = '', , , last = '']: readonly string[]): boolean {
  return /^\d\d[.,]\d$/.test(ra) && /^\d[.,]\d{3}/.test(last);
}

/** The surest first. */
const RUNS: readonly Run[] = [
  { pattern: /ii[if]\+i[if]/, parts: [3, 3], fits: (run) => !endsInRedshift(run) },
  { pattern: /iifii[if]/, parts: [3, 3] },
  { pattern: /iiiii[if]/, parts: [3, 3] },
  {
    pattern: /ii[if]\+[if]/,
    parts: [3, 2],
    fits: (run, before) => beginsClearly(run, before) && run.slice(1).every(hasTwoDigits),
  },
  {
    pattern: /i[if]\+[if]/,
    parts: [2, 2],
    // `Field 3 10.7 +41 3.4` has a number, degrees and a magnitude. Minutes have two digits.
    fits: (run, before) =>
      !isHour(before) &&
      run.slice(1).every(hasTwoDigits) &&
      (beginsClearly(run, before) || (isHour(run[0]) && hasTwoDigits(run[0] ?? ''))),
  },
];

function letterOf(word: string): string {
  const text = plain(word);
  if (/^[+-]\d\d?$/.test(text)) return '+';
  if (/^\d{1,3}$/.test(text) && Number(text) <= 360) return 'i';
  return /^\d\d?[.,]\d*$/.test(text) ? 'f' : '.';
}

/** Joins the words of each angle. It refuses what can be joined in several ways, such as `Star 13 16 41 41 36 27 35`. */
export function withAnglesJoined(words: readonly string[]): readonly string[] {
  if (words.length < 4) return words;
  const letters = words.map(letterOf).join('');
  for (const { pattern, parts, fits } of RUNS) {
    const start = letters.search(pattern);
    if (start < 0) continue;
    if (/^i{6}[if]/.test(letters.slice(start)))
      throw new LineError('It does not show where RA begins. Give the declination its sign.');
    const [middle, end] = [start + parts[0], start + parts[0] + parts[1]];
    if (fits && !fits(words.slice(start, end), words[start - 1])) continue;
    // Otherwise mistyped seconds, such as `08:30`, would be passed over like a remark.
    if (
      parts[1] === 2 &&
      letters[end - 1] === 'i' &&
      letters[end] === '.' &&
      /^\d\d?(\D|$)/.test(words[end] ?? '')
    )
      throw new LineError(`“${words[end]?.slice(0, 40)}” stands where the seconds of Dec would.`);
    const angles = [words.slice(start, middle), words.slice(middle, end)].map((part) =>
      part.join(' '),
    );
    return [...words.slice(0, start), ...angles, ...words.slice(end)];
  }
  return words;
}

/** Catalogues whose prefix is never a whole name, so that the number after it is no coordinate. */
const PREFIX =
  /^(M|Messier|NGC|IC|Caldwell|Mel(otte)?|Cr|Collinder|Abell|ACO|UGC|PGC|Mrk|Mkn|HIP|HD|HR|SAO|GJ|Gl|Arp|3C|HCG|LDN|LBN|vdB|Pal|Barnard|Sh ?2|Kepler|WASP)$/i;

/** Whether a word, or a column's name, is the prefix of a catalogue's numbers. */
export function isPrefix(word = ''): boolean {
  return PREFIX.test(word);
}

/** Names whose number has decimals: `4C +28.07`, `3C 454.3`, `Gl 105.5`, `TOI 700.01`. */
const DECIMAL_NAME = /^([3-5]CR?|GJ|Gl(iese)?|KOI|TOI|EPIC|K2) [+−-]?\d+\.\d\d?[a-z]?$/i;

/** Makes one word of `M 31`. */
export function withNamesJoined(words: readonly string[]): readonly string[] {
  const start = [0, 1, 2, 3].find((at) => DECIMAL_NAME.test(words.slice(at, at + 2).join(' ')));
  if (start !== undefined)
    return words.toSpliced(start, 2, words.slice(start, start + 2).join(' '));
  // After the number of its line, `55 Cnc` would give that a declination.
  const star = words.slice(1, 3).join(' ');
  if (kindOf(words[0]) && /^\d+ /.test(star) && readStarName(star))
    return words.toSpliced(1, 2, star);
  const place = words.slice(0, 2).findIndex(isPrefix);
  const [prefix = '', number = ''] = words.slice(place);
  if (place < 0 || !/^\d+$/.test(number)) return words;
  // A whole position may follow the prefix: Kepler is a supernova too, and Barnard a star.
  const rest = words
    .slice(place + 1)
    .map(plain)
    .join(' ');
  if (/^[0-2]?\d \d\d \d\d\S* [+-]\d\d? \d\d \d\d/.test(rest)) return words;
  return words.toSpliced(place, 2, `${prefix} ${number}`);
}
