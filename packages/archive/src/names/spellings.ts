import { prefixesLike } from '../catalog/number-columns';
import { readStarName, type StarName } from './star-names';

/** Catalogues pad their numbers with zeros up to this many digits. */
const WIDEST_NUMBER = 7;

const NUMBERED = /^(\d?[a-z]+(?:[ -][a-z]+)?)\.?([ _+-]*)(\d+)(.*)$/i;

/** As in `55 Cnc B` and `Gl 229B`. */
const COMPONENT = /^(.+)(?: |(?<=\d))([B-H])$/;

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
  /** The letter of the planet that has the same spellings: 55 Cnc B is a star, and 55 Cnc b is not. */
  readonly notPlanet?: string | undefined;
}

export interface CatalogueEntry {
  readonly prefixes: readonly string[];
  /** Without padding first. */
  readonly numbers: readonly [string, ...string[]];
}

/** `NGC 891` is also `ngc0891`, and `Messier 31` is `M 31`. The name has single spaces. */
export function spellingsOf(name: string): Spellings {
  const [, , component] = COMPONENT.exec(name) ?? [];
  return { ...spellingsInAnyCase(name), notPlanet: component?.toLowerCase() };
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
      // GJ 667Cc is the planet c of the star C.
      rest.replace(/^( ?[A-C])([b-h])$/, '$1 $2'),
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

const KINDS = ['Nebula', 'Cluster', 'Galaxy'];

/**
 * `Lagoon` may be the Lagoon Nebula, `61 Cyg A` is near 61 Cyg, and `N4395` may be NGC 4395. These
 * are only suggested, since `Hercules` is more than its cluster.
 */
export function namesLike(name: string): string[] {
  const [, host, member] = COMPONENT.exec(name) ?? [];
  if (host && member) return [host, `${host} ${member.toLowerCase()}`];
  const [, whole] = /^(.+?)(?: ?[(=].+|(?: |(?<=\d))A| nucleus| cent(?:re|er))$/.exec(name) ?? [];
  if (whole) return [whole];
  const [, letter, number] = /^([NI]) ?(\d{1,4})$/.exec(name) ?? [];
  if (letter) return [`${letter === 'N' ? 'NGC' : 'IC'} ${number}`];
  if (/\d ?[a-z]?$/i.test(name)) return [];
  const bare = name.replace(new RegExp(`^the | (${KINDS.join('|')})$`, 'gi'), '');
  return [bare, ...KINDS.map((kind) => `${bare} ${kind}`)].filter(
    (other) => other.toLowerCase() !== name.toLowerCase(),
  );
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
