import { invalid, quoted } from '@almagest/archive';
import type { Region } from '@almagest/sky';
import { required, type RequestParameters } from '../http/parameters';
import { readNumbers } from '../sia/numbers';
import { isComplete, readPos } from '../sia/shapes';
import type { Filter } from './cutting/plan';
import type { Band } from './cutting/spectral-axis';
import { multipleValues } from './errors';
import { regionOf } from './regions';

const FORMS = { CIRCLE: 'ra dec radius', POLYGON: 'ra1 dec1 ra2 dec2 ra3 dec3 …' };
const FITS = /^(application\/|image\/)?fits$/i;

export interface CutoutRequest extends Filter {
  readonly id: string;
}

export function readCutoutRequest(parameters: RequestParameters): CutoutRequest {
  requireOnly(parameters, ['ID', 'CIRCLE', 'POLYGON', 'POS', 'BAND', 'RESPONSEFORMAT']);
  const format = single(parameters, 'RESPONSEFORMAT');
  if (format !== undefined && !FITS.test(format))
    throw invalid(`RESPONSEFORMAT must be application/fits, not ${quoted(format)}.`);
  const band = single(parameters, 'BAND');
  return {
    id: required(single(parameters, 'ID'), 'ID'),
    region: readRegion(parameters),
    band: band === undefined ? undefined : readBand(band),
  };
}

/** Ignoring a parameter would give other data than the caller thinks. DALI's RUNID is only a label. */
export function requireOnly(parameters: RequestParameters, names: readonly string[]): void {
  const known = [...names, 'RUNID'].map((name) => name.toLowerCase());
  const other = Object.keys(parameters.toRecord(known)).find(
    (name) => valuesOf(parameters, name).length > 0,
  );
  if (other !== undefined)
    throw invalid(
      `The parameter ${quoted(other.toUpperCase())} is not supported. There are ${names.join(', ')}.`,
    );
}

export function single(parameters: RequestParameters, name: string): string | undefined {
  const [value, ...others] = valuesOf(parameters, name);
  if (others.length > 0) throw multipleValues(name);
  return value;
}

/** A form sends its empty fields too, and pyvo may send an ID once for each of its links. */
function valuesOf(parameters: RequestParameters, name: string): string[] {
  return [...new Set(parameters.all(name.toLowerCase()))].filter((value) => value.trim() !== '');
}

function readRegion(parameters: RequestParameters): Region | undefined {
  const [given, ...others] = (['CIRCLE', 'POLYGON', 'POS'] as const).flatMap((name) =>
    valuesOf(parameters, name).map((text) => ({ name, text })),
  );
  if (others.length > 0) throw multipleValues('of CIRCLE, POLYGON and POS, with one value');
  if (!given) return undefined;
  const { name, text } = given;
  if (name === 'POS') return regionOf(readPos(text));
  const shape = { kind: name, numbers: readNumbers(text, name) };
  if (isComplete(shape)) return regionOf(shape);
  throw invalid(`${name} must be "${FORMS[name]}" in degrees, not ${quoted(text)}.`);
}

function readBand(text: string): Band {
  const [shortest = NaN, longest = shortest, ...rest] = readNumbers(text, 'BAND');
  if (rest.length === 0 && shortest <= longest) return [shortest, longest];
  throw invalid(`BAND must be two wavelengths in metres, the shorter first, not ${quoted(text)}.`);
}
