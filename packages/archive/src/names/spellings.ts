import { prefixesLike } from '../catalog/number-columns';
import { readStarName, type StarName } from './star-names';

/** Catalogues pad their numbers with zeros up to this many digits. */
const WIDEST_NUMBER = 7;

const NUMBERED = /^(\d?[a-z]+(?:[ -][a-z]+)?)\.?([ _+-]*)(\d+)(.*)$/i;

/** A companion star as in `55 Cnc B` and `Gl 229B`, or a planet as in `55 Cnc b`. */
export const MEMBER = /^(.+)(?: |(?<=\d))([B-H])$/i;

/** As in `PKS 1830-211` and `PKS B1830-211`: hours, minutes and degrees, mostly of B1950. */
export const BY_POSITION =
  /^(?:([a-z\d]*[a-z][a-z\d]*?)(?: B?)?)?((?:[01]\d|2[0-3])[0-5]\d[+-]\d{2,4})$/i;

/** The constellations of the classic radio sources, such as Cen A. Each is abbreviated to three letters. */
const RADIO_SOURCES =
  'Cassiopeia Centaurus Cygnus Fornax Hercules Orion Perseus Pictor Puppis Taurus Virgo'.split(' ');

/** The ways in which a table may have a name. */
export interface Spellings {
  /** For ILIKE, with `!` as the escape. They match too much, but a trigram index serves them. */
  readonly patterns: readonly string[];
  /** Without spaces. */
  readonly keys: readonly string[];
  /** If the name is no more than a number in a well-known catalogue. */
  readonly entry?: CatalogueEntry | undefined;
  readonly star?: StarName;
  /** The last letter as it was typed, since its case counts: 55 Cnc B is a star, and 55 Cnc b a planet. */
  readonly letter?: string | undefined;
}

export interface CatalogueEntry {
  readonly prefixes: readonly string[];
  /** Without padding first. */
  readonly numbers: readonly [string, ...string[]];
}

/** `NGC 891` is also `ngc0891`, and `Messier 31` is `M 31`. The name has single spaces. */
export function spellingsOf(name: string): Spellings {
  const [, , letter] = MEMBER.exec(name) ?? [];
  return { ...spellingsInAnyCase(name), letter };
}

function spellingsInAnyCase(name: string): Spellings {
  const star = readStarName(name);
  if (star) {
    const all = [...new Set([name, ...star.spellings])];
    return { patterns: all.map(patternOf), keys: all.map(keyOf), star };
  }
  const source = RADIO_SOURCES.map((whole) => [`${whole} A`, `${whole.slice(0, 3)} A`]).find(
    (both) => both.some((other) => other.toLowerCase() === name.toLowerCase()),
  );
  if (source) return { patterns: source.map(patternOf), keys: source.map(keyOf) };
  const [, survey, place = ''] = BY_POSITION.exec(name) ?? [];
  if (survey && name.includes(' ')) {
    const ends = new Set([place, `B${place}`, place.replace(/^0+(?=\d)/, '')]);
    const all = [...ends].map((end) => `${survey} ${end}`);
    return { patterns: all.map(patternOf), keys: all.map(keyOf) };
  }
  // A component or a planet, as in 61 Cyg A, is not found by its star's letter and constellation.
  const [, host = '', member = ''] = /^(.+)( [a-h])$/i.exec(name) ?? [];
  const members = readStarName(host)?.spellings.map((spelling) => spelling + member);
  if (members)
    return { patterns: [name, ...members].map(patternOf), keys: [name, ...members].map(keyOf) };
  const [, prefix, gap = '', digits = '', rest = ''] = NUMBERED.exec(name) ?? [];
  if (prefix === undefined) return { patterns: [patternOf(name)], keys: [keyOf(name)] };

  // In BD-20 307 the dash is a zone's sign, and in WASP-12 it only joins.
  const isZone = gap.includes('+') || /^[ °-]\d/.test(rest);
  const joints = isZone ? [gap.replace(/[ _]/g, '')] : ['', '-', '_'];
  const known = prefixesLike(prefix);
  const prefixes = known ?? [...new Set([prefix, prefix.replace(' ', '-')])];
  const number = digits.replace(/^0+(?=\d)/, '');
  const numbers: [string, ...string[]] = [number];
  for (let width = number.length + 1; width <= Math.max(WIDEST_NUMBER, digits.length); width++)
    numbers.push(number.padStart(width, '0'));
  // G191-B2B is also G191B2B. A zone has two digits, so BD+26 2606 is also BD+262606.
  const ends = [
    ...new Set([
      rest,
      // ESO 572-47 is also ESO 572-047.
      /^(ESO|MCG|CGCG)$/i.test(prefix)
        ? rest.replace(/\d+$/, (last) => last.padStart(3, '0'))
        : rest,
      rest.replace(/^° ?/, ' '),
      // GJ 667Cc is the planet c of the star C.
      rest.replace(/(?<![a-zA-Z])([A-C])([b-h])$/, '$1 $2'),
      rest.replace(/[+-]/.test(gap) && digits.length === 2 ? /^ / : /^-(?=[a-z])/i, ''),
    ]),
  ];
  return {
    patterns: prefixes.flatMap((start) => ends.map((end) => patternOf(`${start} ${number}${end}`))),
    keys: prefixes.flatMap((start) =>
      joints.flatMap((joint) =>
        numbers.flatMap((padded) => ends.map((end) => keyOf(start + joint + padded + end))),
      ),
    ),
    entry: known && !isZone && !rest ? { prefixes: known, numbers } : undefined,
  };
}

function keyOf(name: string): string {
  return name.replaceAll(' ', '');
}

/** Spaces may come and go, except between two numbers: 1 23 is not 12 3. */
function patternOf(name: string): string {
  return name
    .replace(/[%_!]/g, '!$&')
    .replace(/(?<!\d) | (?!\d)|(?<=[a-z])(?=[\d+-])|(?<=\d)(?=[a-z])/gi, '%')
    .replaceAll(' ', ' %');
}
