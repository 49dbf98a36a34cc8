// The spectral axes of Greisen et al. (2006), "Representations of spectral coordinates in FITS".
import { invalid, quoted } from '@almagest/archive';
import type { Span } from '@almagest/formats';
import type { Keywords } from '@almagest/sky';

/** Wavelengths in vacuum, in metres. Either end may be infinite. */
export type Band = readonly [shortest: number, longest: number];

const LIGHT_SPEED = 299_792_458;
const PLANCK = 6.62607015e-34;
const ELECTRON_VOLT = 1.602176634e-19;
/** In pixels. A band that only grazes a plane by this much does not take it. */
const GRAZE = 1e-6;

/** By their spellings in small letters: the size of each in SI units. */
type Units = Readonly<Record<string, number>>;

const LENGTHS: Units = {
  ...{ m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, micron: 1e-6, microns: 1e-6, nm: 1e-9 },
  ...{ angstrom: 1e-10, angstroms: 1e-10 },
};
const SPEEDS: Units = { 'm/s': 1, 'm s-1': 1, 'km/s': 1e3, 'km s-1': 1e3 };

interface SpectralType {
  readonly units: Units;
  /** The axis's value for a wavelength. `rest` gives the wavelength of a line that is at rest. */
  readonly valueAt: (metres: number, rest: () => number) => number;
}

const TYPES: Readonly<Record<string, SpectralType>> = {
  WAVE: { units: LENGTHS, valueAt: (metres) => metres },
  AWAV: { units: LENGTHS, valueAt: inAir },
  FREQ: {
    units: { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 },
    valueAt: (metres) => LIGHT_SPEED / metres,
  },
  WAVN: {
    units: { 'm-1': 1, '1/m': 1, 'cm-1': 100, '1/cm': 100 },
    valueAt: (metres) => 1 / metres,
  },
  ENER: {
    units: { j: 1, ev: ELECTRON_VOLT, kev: 1e3 * ELECTRON_VOLT },
    valueAt: (metres) => (PLANCK * LIGHT_SPEED) / metres,
  },
  VRAD: { units: SPEEDS, valueAt: (metres, rest) => LIGHT_SPEED * (1 - rest() / metres) },
  VOPT: { units: SPEEDS, valueAt: (metres, rest) => LIGHT_SPEED * (metres / rest() - 1) },
};

/** After the type may come an algorithm, or in old radio files a frame such as LSR. */
const CTYPE = /^(WAVE|AWAV|FREQ|WAVN|ENER|VRAD|VOPT|VELO|FELO|ZOPT|BETA)(?:-+(\w*)|LENGTH|UENCY)?$/;
const FRAME = /^(LSR|HEL|OBS)?$/;

/** The number of the axis, from 1. */
export function findSpectralAxis(keywords: Keywords, axisCount: number): number | undefined {
  for (let axis = 1; axis <= axisCount; axis++) if (CTYPE.test(typeOf(keywords, axis))) return axis;
  return undefined;
}

/** The planes that a band touches, if there are any. */
export function planesIn(
  band: Band,
  keywords: Keywords,
  axis: number,
  length: number,
): Span | undefined {
  const pixels = band.map(pixelFinder(keywords, axis));
  const [low, high] = [Math.min(...pixels), Math.max(...pixels)];
  if (high < 0.5 || low > length + 0.5) return undefined;
  const first = Math.min(length, Math.max(1, Math.round(low + GRAZE)));
  const last = Math.max(first, Math.min(length, Math.round(high - GRAZE)));
  return { start: first - 1, length: last - first + 1 };
}

function typeOf(keywords: Keywords, axis: number): string {
  return keywords.text(`CTYPE${axis}`)?.toUpperCase() ?? '';
}

function pixelFinder(keywords: Keywords, axis: number): (metres: number) => number {
  const [ctype = '', name = '', algorithm = ''] = CTYPE.exec(typeOf(keywords, axis)) ?? [];
  const type = TYPES[name];
  if (!type || !(algorithm === 'LOG' || FRAME.test(algorithm)))
    throw unusable(
      `CTYPE${axis} = '${ctype}' is not a linear or logarithmic ${Object.keys(TYPES).join(', ')}`,
    );
  const reference = keywords.number(`CRVAL${axis}`);
  if (reference === undefined) throw unusable(`CRVAL${axis} is missing`);
  const unit = readUnit(keywords, axis, type.units, reference);
  const [origin, step] = [keywords.number(`CRPIX${axis}`) ?? 0, readStep(keywords, axis)];
  return (metres) => {
    const value = type.valueAt(Math.max(0, metres), () => restWavelength(keywords)) / unit;
    const offset =
      algorithm === 'LOG'
        ? reference * Math.log(Math.max(0, value / reference))
        : value - reference;
    return origin + offset / step;
  };
}

function readUnit(keywords: Keywords, axis: number, units: Units, reference: number): number {
  const unit = keywords.text(`CUNIT${axis}`);
  // The standard's default is metres, but a header with such a number means microns or Ångströms.
  if (unit === undefined && units === LENGTHS && reference > 0.5)
    throw unusable(`CUNIT${axis} is missing`);
  const size = unit === undefined ? 1 : new Map(Object.entries(units)).get(unit.toLowerCase());
  if (size === undefined) throw unusable(`CUNIT${axis} is the unknown unit ${quoted(unit ?? '')}`);
  return size;
}

function readStep(keywords: Keywords, axis: number): number {
  for (let other = 1; other <= 9; other++)
    for (const keyword of [`CD${axis}_${other}`, `PC${axis}_${other}`])
      if (other !== axis && keywords.number(keyword))
        throw unusable(`${keyword} makes the wavelength depend on another axis`);
  const [cd, pc, cdelt] = [`CD${axis}_${axis}`, `PC${axis}_${axis}`, `CDELT${axis}`].map(
    (keyword) => keywords.number(keyword),
  );
  const step = pc === undefined ? (cd ?? cdelt) : pc * (cdelt ?? 1);
  if (!step) throw unusable(`neither CD${axis}_${axis} nor CDELT${axis} gives the step`);
  return step;
}

function restWavelength(keywords: Keywords): number {
  const frequency = keywords.number('RESTFRQ') ?? keywords.number('RESTFREQ');
  const metres = frequency ? LIGHT_SPEED / frequency : keywords.number('RESTWAV');
  if (!metres) throw unusable('a velocity needs RESTFRQ or RESTWAV');
  return metres;
}

/** Edlén's index of standard air. Air absorbs light below 200 nm, where the formula fails. */
function inAir(metres: number): number {
  const waves = (1e-6 / Math.max(2e-7, metres)) ** 2;
  return metres / (1 + 6.4328e-5 + 2.94981e-2 / (146 - waves) + 2.554e-4 / (41 - waves));
}

function unusable(reason: string): Error {
  return invalid(`BAND cannot be applied to the file: ${reason}.`);
}
