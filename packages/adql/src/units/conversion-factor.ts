import { multiply, parseUnit, type Unit } from './unit';

const BASE_UNITS = new Set(['m', 's', 'g', 'A', 'K', 'mol', 'cd', 'deg', 'mag', 'byte']);

/** Each unit in terms of others. The values are those of the SI, IAU 2012 and 2015, and CODATA 2018. */
const DEFINITIONS = new Map<string, readonly [factor: number, unit: string]>([
  ['10', [10, '']],
  ['%', [0.01, '']],
  ['rad', [180 / Math.PI, 'deg']],
  ['arcmin', [1 / 60, 'deg']],
  ['arcsec', [1 / 3600, 'deg']],
  ['mas', [1e-3, 'arcsec']],
  ['uas', [1e-6, 'arcsec']],
  ['sr', [1, 'rad**2']],
  ['min', [60, 's']],
  ['h', [3600, 's']],
  ['d', [86400, 's']],
  ['yr', [365.25, 'd']],
  ['a', [1, 'yr']],
  ['Hz', [1, 's**-1']],
  ['Angstrom', [1e-10, 'm']],
  ['AU', [149597870700, 'm']],
  ['pc', [648000 / Math.PI, 'AU']],
  ['lyr', [299792458, 'm.yr/s']],
  ['solRad', [6.957e8, 'm']],
  ['earthRad', [6378100, 'm']],
  ['jupiterRad', [71492000, 'm']],
  ['solMass', [1.3271244e20 / 6.6743e-11, 'kg']],
  ['earthMass', [3.986004e14 / 6.6743e-11, 'kg']],
  ['jupiterMass', [1.2668653e17 / 6.6743e-11, 'kg']],
  ['N', [1, 'kg.m.s**-2']],
  ['Pa', [1, 'N.m**-2']],
  ['bar', [1e5, 'Pa']],
  ['J', [1, 'N.m']],
  ['erg', [1e-7, 'J']],
  ['eV', [1.602176634e-19, 'J']],
  ['W', [1, 'J/s']],
  ['solLum', [3.828e26, 'W']],
  ['Jy', [1e-26, 'W.m**-2.Hz**-1']],
  ['V', [1, 'W/A']],
  ['T', [1, 'V.s.m**-2']],
  ['G', [1e-4, 'T']],
  ['bit', [1 / 8, 'byte']],
]);

/** Spellings that are no VOUnit but common in catalogues. */
const SYNONYMS = new Map(
  Object.entries({
    deg: 'degree degrees',
    rad: 'radian radians',
    s: 'sec second seconds',
    h: 'hr hour hours',
    d: 'day days',
    yr: 'year years',
    um: 'micron microns µm',
    Angstrom: 'angstrom angstroms AA',
    AU: 'au',
    solMass: 'Msun',
    solRad: 'Rsun',
    solLum: 'Lsun',
  }).flatMap(([symbol, others]) => others.split(' ').map((other) => [other, symbol] as const)),
);

const PREFIXES = new Map(
  Object.entries({
    y: -24,
    z: -21,
    a: -18,
    f: -15,
    p: -12,
    n: -9,
    u: -6,
    m: -3,
    c: -2,
    d: -1,
    h: 2,
    k: 3,
    M: 6,
    G: 9,
    T: 12,
    P: 15,
    E: 18,
    Z: 21,
    Y: 24,
  }),
);

/** What a value in one unit must be multiplied by to be in the other, if they measure the same. */
export function conversionFactor(from: string, to: string): number | undefined {
  const [source, target] = [parseUnit(from), parseUnit(to)];
  if (!source || !target) return undefined;
  const { factor, dimension } = reduce(multiply(source, target, -1));
  // A factor within rounding error of a short number, such as 3600, is that number.
  const rounded = Number(factor.toPrecision(12));
  if (dimension.size > 0 || !Number.isFinite(factor) || factor === 0) return undefined;
  return Math.abs(rounded / factor - 1) < 1e-15 ? rounded : factor;
}

interface Reduced {
  readonly factor: number;
  readonly dimension: Unit;
}

function reduce(unit: Unit): Reduced {
  let factor = 1;
  let dimension: Unit = new Map();
  for (const [symbol, power] of unit) {
    const reduced = reduceSymbol(SYNONYMS.get(symbol) ?? symbol);
    factor *= reduced.factor ** power;
    dimension = multiply(dimension, reduced.dimension, power);
  }
  return { factor, dimension };
}

function reduceSymbol(symbol: string): Reduced {
  const [prefix, rest] = [PREFIXES.get(symbol.charAt(0)), symbol.slice(1)];
  const prefixed =
    prefix !== undefined &&
    (BASE_UNITS.has(rest) || DEFINITIONS.has(rest)) &&
    !BASE_UNITS.has(symbol);
  const definition =
    DEFINITIONS.get(symbol) ?? (prefixed ? ([Number(`1e${prefix}`), rest] as const) : undefined);
  // An unknown symbol is a dimension of its own: `electron/s` still converts to `electron/min`.
  if (!definition) return { factor: 1, dimension: new Map([[symbol, 1]]) };
  const { factor, dimension } = reduce(parseUnit(definition[1]) ?? new Map());
  return { factor: definition[0] * factor, dimension };
}
