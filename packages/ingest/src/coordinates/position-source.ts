import type { Layout, PositionSource } from '@almagest/archive/publishing';
import { isNullWord, type Field, type Row } from '@almagest/formats';
import {
  APPARENT,
  converterFrom,
  ICRS,
  readFrameName,
  readNumber,
  type SkyPoint,
} from '@almagest/sky';
import { markedAsDegrees, placeAt, readAngle, splitPosition } from './angles';

export type { PositionSource };

/** Where a loaded table's position is worked out from, if it is. */
export function positionSourceOf({
  positionSource,
  sexagesimal,
}: Layout): PositionSource | undefined {
  return sexagesimal
    ? { longitude: [sexagesimal[0]], latitude: [sexagesimal[1]], unit: 'degrees', frame: ICRS }
    : positionSource;
}

export function columnsOf({ longitude, sign, latitude }: PositionSource): string[] {
  return [...new Set([...longitude, ...(sign ? [sign] : []), ...latitude])];
}

/** A row's position in ICRS: null if its cells are empty, and undefined if they hold no position. */
export type PlaceReader = (row: Row) => SkyPoint | null | undefined;

export function placeReader(source: PositionSource, fields: readonly Field[]): PlaceReader {
  const textsIn = (names: readonly string[]): ((row: Row) => string[]) => {
    const places = names.map((name) => fields.findIndex((field) => field.name === name));
    return (row) => places.map((place) => String(row[place] ?? '').trim());
  };
  const [longitudeIn, latitudeIn] = [textsIn(source.longitude), textsIn(source.latitude)];
  const signIn = textsIn(source.sign ? [source.sign] : []);
  const [longitudeSteps, latitudeSteps] = [source.longitude, source.latitude].map((names) =>
    names.map((name) => stepOf(fields.find((field) => field.name === name)?.unit)),
  );
  const equinoxIn = textsIn(source.equinox ? [source.equinox] : []);
  const converterFor = converters(source.frame);
  const isJoined = columnsOf(source).length === 1;
  return (row) => {
    const [longitude, latitude] = [longitudeIn(row), latitudeIn(row)];
    const [[ra = ''], [dec = '']] = [longitude, latitude];
    if (isNullWord(ra) || isNullWord(dec)) return null;
    const [first, second] = isJoined ? splitPosition(ra) : [ra, dec];
    const place =
      longitude.length === 1
        ? placeAt(
            readAngle(source.isInDegrees ? markedAsDegrees(first) : first, 'ra', source.unit),
            readAngle(second, 'dec', source.unit),
          )
        : placeAt(
            15 * sumOfParts(longitude, longitudeSteps),
            sumOfParts(latitude, latitudeSteps, signIn(row)[0]),
          );
    return place && converterFor(equinoxIn(row)[0])?.(place);
  };
}

type Converter = (point: SkyPoint) => SkyPoint;

/** Gives the conversion for a row's equinox, if it is one. Making one is slow, so the last is kept. */
function converters(usual: string): (equinox?: string) => Converter | undefined {
  let last: readonly [equinox: string, convert: Converter | undefined] = ['', converterFrom(usual)];
  return (equinox = '') => {
    if (equinox !== last[0]) {
      const frame = isNullWord(equinox) || Number(equinox) === 0 ? usual : readFrameName(equinox);
      last = [equinox, frame && frame !== APPARENT ? converterFrom(frame) : undefined];
    }
    return last[1];
  };
}

/** Old catalogues save the decimal point with units such as `0.1min` and `ds`. */
function stepOf(unit = ''): number {
  if (/^(ms|mas)$/.test(unit)) return 0.001;
  return (
    { ds: 0.1, cs: 0.01, '10ms': 0.01, '10mas': 0.01 }[unit] ??
    (parseFloat(unit.replace(/^10-/, '1e-')) || 1)
  );
}

/** Of degrees or hours, minutes and seconds. Catalogues leave the seconds empty where they are unknown. */
function sumOfParts(
  [whole = '', ...parts]: readonly string[],
  steps: readonly number[] = [],
  sign = whole,
): number {
  const [minutes = 0, seconds = 0] = parts.map((text, index) =>
    isNullWord(text) ? 0 : (readNumber(text) ?? NaN) * (steps[index + 1] ?? 1),
  );
  if (minutes < 0 || minutes > 60 || seconds < 0 || seconds > 60) return NaN;
  const size = (3600 * Math.abs(readNumber(whole) ?? NaN) + 60 * minutes + seconds) / 3600;
  return /^[-−sS]/.test(sign) ? -size : size;
}
