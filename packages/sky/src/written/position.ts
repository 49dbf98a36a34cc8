import { ARCSEC, cos, wrapTo360 } from '../angles';
import { converterFrom, ICRS } from '../frames/frame-names';
import type { SkyPoint } from '../sphere';
import type { PositionUnit } from './angles';
import { partsOf, readCoordinate, type Part } from './coordinate';
import { readDesignation, type Designation } from './designations';
import { frameOf, takeFrameWords } from './frame-words';
import { splitPair } from './pair';
import { inPlainCharacters } from './plain-characters';
import { EXAMPLES, PositionError } from './position-error';
import { withoutErrors, withoutExtras, withoutLabels } from './surroundings';

const MAX_LENGTH = 300;

/** What holds where the text itself does not say, as a list's header or its reader has it. */
export interface Conventions {
  /** Of the first coordinate. Radians hold for both. */
  readonly unit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
}

export interface WrittenPosition {
  /** In ICRS. */
  readonly position: SkyPoint;
  /** The frame that it was written in. */
  readonly frame: string;
  /** For a name such as J1552+2736: how many degrees from the position its object can be. */
  readonly uncertainty?: number;
}

/** Beyond this a name's digits are a poor position, and a catalogue that has the name knows better. */
export function isCoarse({ uncertainty = 0 }: Pick<WrittenPosition, 'uncertainty'>): boolean {
  return uncertainty > 2 * ARCSEC;
}

/** Such as 0218+35, and 1H 0707-495, whose letter is no mark. They do not say their equinox. */
const NAME_OF_DIGITS = /^(\d[DHMS] ?)?\d{4}[+-]\d+$/i;
/** No name begins with two decimals, or with hours and minutes. */
const BEGINS_LIKE_POSITION =
  /^\d+\.\d+[ ,;°]+[+-]?\d|^\d+(:|h ?)\d+[:m]|^\d\d[ .]\d\d[ .]\d\d|^(ra|dec) ?[=:]/i;

/**
 * A position as people type or paste it. Undefined for what can only be a name. Throws a
 * `PositionError` for what is meant as a position, and is wrong or could mean two things.
 */
export function readPosition(
  written: string,
  conventions: Conventions = {},
): WrittenPosition | undefined {
  if (written.length > MAX_LENGTH)
    throw new PositionError(`A position or a name has at most ${MAX_LENGTH} characters.`);
  const text = inPlainCharacters(withoutErrors(written));
  const designation = readDesignation(text);
  if (designation) return placeOfDesignation(designation);
  if (NAME_OF_DIGITS.test(text)) return undefined;

  const { words, rest } = takeFrameWords(withoutExtras(text));
  const { texts, frame: implied, isLabelled } = withoutLabels(rest);
  const [first, second] = texts;
  const pair = second === undefined ? splitPair(first) : partsOfBoth(first, second);
  if (!pair) {
    if (BEGINS_LIKE_POSITION.test(first) && /(?<![a-z])[NS](?![a-z])/.test(first))
      throw new PositionError('Give the declination a sign, + or −, in place of N or S.');
    if ((isLabelled && /\d/.test(first)) || BEGINS_LIKE_POSITION.test(first))
      throw new PositionError(`It holds more than a position, or only a part of one. ${EXAMPLES}`);
    return undefined;
  }
  const systems = implied ? [...words.systems, implied] : words.systems;
  const frame = frameOf({ ...words, systems }) ?? (isLabelled ? undefined : conventions.frame);
  if (isLabelled && !implied && frame && !isEquatorial(frame))
    throw new PositionError(`RA and Dec are not ${frame} coordinates.`);
  return placeOf(pair, { ...conventions, frame });
}

/** A position whose coordinates stand apart, as in two columns. Throws a `PositionError`. */
export function readCoordinates(
  first: string,
  second: string,
  conventions: Conventions = {},
): WrittenPosition {
  const [longitude, latitude] = [first, second].map((text) => {
    const parts = text.length <= MAX_LENGTH && partsAlone(inPlainCharacters(withoutErrors(text)));
    if (!parts || parts.length === 0)
      throw new PositionError(
        text ? `“${text.slice(0, 40)}” is not an angle.` : 'One of its coordinates is missing.',
      );
    return parts;
  });
  return placeOf([longitude ?? [], latitude ?? []], conventions);
}

function partsAlone(text: string): Part[] | undefined {
  return partsOf(text.replace(/(?<=\d),(?=\d)/, '.'));
}

function partsOfBoth(first: string, second: string): [Part[], Part[]] | undefined {
  const [longitude, latitude] = [partsAlone(first), partsAlone(second)];
  return longitude && latitude && [longitude, latitude];
}

function placeOfDesignation({
  coordinates,
  frame,
  steps,
  error = 0,
}: Designation): WrittenPosition {
  const place = readCoordinates(...coordinates, { frame });
  const latitude = parseFloat(coordinates[1]);
  return { ...place, uncertainty: Math.hypot(steps[0] * cos(latitude), steps[1], error) };
}

function isEquatorial(frame: string): boolean {
  return !/galactic|ecliptic/.test(frame);
}

function placeOf(
  [first, second]: readonly [Part[], Part[]],
  { unit, frame = ICRS }: Conventions,
): WrittenPosition {
  const axis = isEquatorial(frame) ? 'ra' : 'longitude';
  const longitude = readCoordinate(first, { axis, unit });
  const latitude = readCoordinate(second, { axis: 'dec', unit });
  // Galactic longitudes are often counted both ways from the centre.
  if (!(longitude >= (axis === 'ra' ? 0 : -180) && longitude <= 360))
    throw new PositionError('The first coordinate must be from 0° to 360°, or 0 h to 24 h.');
  if (!(Math.abs(latitude) <= 90))
    throw new PositionError('The second coordinate must be from −90° to +90°.');
  const [ra, dec] = converterOf(frame)([longitude, latitude]);
  return { position: [wrapTo360(rounded(ra)), rounded(dec)], frame };
}

let last = { frame: ICRS, convert: converterFrom(ICRS) };

/** Making a converter is slow, and the lines of a list mostly share one. */
function converterOf(frame: string): (point: SkyPoint) => SkyPoint {
  if (frame !== last.frame) last = { frame, convert: converterFrom(frame) };
  return last.convert;
}

/** Far below a milliarcsecond, and short enough to read in a query. */
function rounded(degrees: number): number {
  return Number(degrees.toFixed(9)) + 0;
}
