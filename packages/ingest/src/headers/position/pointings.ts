import {
  APPARENT,
  converterFrom,
  ICRS,
  POSITION_UNITS,
  showsDegrees,
  toIcrs,
  type PositionUnit,
  type SkyPoint,
} from '@almagest/sky';
import { markedAsDegrees, placeAt, readAngle } from '../../coordinates/angles';
import type { Keywords } from '../keywords';
import { unitInComment } from './card-angles';
import { frameOfPointing, type PointingFrame } from './pointing-frame';
import type { PointingKeywords } from './pointing-keywords';

/** One way to understand a pair of keywords. */
export interface Reading {
  readonly place: SkyPoint;
  /** Such as `TELRA, TELDEC (hours, B1950)`. */
  readonly source: string;
  /** Absent for sexagesimal text. */
  readonly unit: PositionUnit | undefined;
}

export interface Pointing {
  readonly pair: PointingKeywords;
  /** The likeliest first. None, if the values are impossible or placeholders. */
  readonly readings: readonly Reading[];
  /** The unit that the header gives for plain numbers. */
  readonly statedUnit: PositionUnit | undefined;
  /** Whether the first reading rests on no guess of the unit. */
  readonly isSure: boolean;
  readonly frame: PointingFrame;
}

export interface PointingContext {
  readonly keywords: Keywords;
  /** Of the observation. Apparent places need it. */
  readonly mjd: number | undefined;
  /** For numbers whose unit the header does not give. */
  readonly defaultUnit: PositionUnit | undefined;
  /** It overrides the header's. */
  readonly frame: string | undefined;
}

/** What a pair of keywords can mean, if the header has both. `forcedUnit` overrides their comments. */
export function readPointing(
  pair: PointingKeywords,
  context: PointingContext,
  forcedUnit?: PositionUnit,
): Pointing | undefined {
  const { keywords, mjd } = context;
  const [ra, dec] = [keywords.text(pair.ra), keywords.text(pair.dec)];
  if (ra === undefined || dec === undefined) return undefined;
  const stated = context.frame ? { name: context.frame } : frameOfPointing(keywords, pair);
  const frame: PointingFrame =
    stated.name === APPARENT && mjd === undefined
      ? {
          name: ICRS,
          doubt: `${pair.ra} is an apparent place, and without a date it was read as ICRS`,
        }
      : stated;
  const convert =
    frame.name === APPARENT ? toIcrs({ kind: APPARENT, mjd: mjd ?? 0 }) : converterFrom(frame.name);

  const isPlain = keywords.number(pair.ra) !== undefined;
  const statedUnit = isPlain
    ? (forcedUnit ?? unitInComment(keywords, pair.ra, 'ra') ?? pair.unit ?? context.defaultUnit)
    : undefined;
  const decUnit = forcedUnit ?? unitInComment(keywords, pair.dec, 'dec');
  const isInDegrees = showsDegrees(ra) || frame.name.endsWith('galactic');
  const units = new Set([
    statedUnit ?? 'degrees',
    ...(isPlain && !forcedUnit ? POSITION_UNITS : []),
  ]);
  const readings = [...units].flatMap((unit): Reading[] => {
    const place = placeAt(
      readAngle(isInDegrees ? markedAsDegrees(ra) : ra, 'ra', unit),
      readAngle(dec, 'dec', decUnit ?? unit),
    );
    if (!place || isPlaceholder(place) || (ra === dec && /^-\d+(\.0*)?$/.test(ra))) return [];
    const how = [unit !== 'degrees' && unit, frame.name !== ICRS && frame.name].filter(Boolean);
    const source = `${pair.ra}, ${pair.dec}${how.length > 0 ? ` (${how.join(', ')})` : ''}`;
    return [{ place: convert(place), source, unit: isPlain ? unit : undefined }];
  });
  const isSure = !isPlain || readings.length === 1 || readings[0]?.unit === statedUnit;
  return { pair, readings, statedUnit, isSure, frame };
}

/** A telescope that was not asked reports 0, 0. */
function isPlaceholder([ra, dec]: SkyPoint): boolean {
  return ra === 0 && dec === 0;
}

/** The reference point of axes that make no usable WCS, as in radio visibilities and lists of photons. */
export function referencePairs(keywords: Keywords): PointingKeywords[] {
  const valueOf = (axis: RegExp): string | undefined =>
    keywords
      .names()
      .find((name) => /^(CTYPE|TCTYP)\d+$/.test(name) && axis.test(keywords.text(name) ?? ''))
      ?.replace('CTYPE', 'CRVAL')
      .replace('TCTYP', 'TCRVL');
  const [ra, dec] = [valueOf(/^RA($|-)/), valueOf(/^DEC($|-)/)];
  return ra && dec ? [{ ra, dec, unit: 'degrees' }] : [];
}

/** The centre of the circle from which a list of photons was selected, as Fermi records it. */
export function selectedCircle(keywords: Keywords): Reading | undefined {
  const type = keywords
    .names()
    .find((name) => /^DSTYP\d+$/.test(name) && keywords.text(name) === 'POS(RA,DEC)');
  if (!type) return undefined;
  const source = type.replace('TYP', 'VAL');
  const [, ra, dec, radius] =
    /^CIRCLE\(([^,]+),([^,]+),([^,]+)\)$/i.exec(keywords.text(source) ?? '') ?? [];
  const place = placeAt(Number(ra), Number(dec));
  // A circle that holds the whole sky has no centre to speak of.
  return place && Number(radius) < 180 ? { place, source, unit: 'degrees' } : undefined;
}
