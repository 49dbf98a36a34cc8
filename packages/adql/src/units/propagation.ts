import { knownNumber } from '../tree/expressions';
import type { Expression, ValueMeaning } from '../tree/nodes';
import { formatUnit, multiply, parseUnit } from './unit';

// A unit is reported only where it is certain. The empty unit is a known pure number.

export function meaningOfSum(a: Expression, b: Expression): ValueMeaning {
  const [first, second = first] = [a, b].filter(({ kind }) => kind !== 'literal');
  if (!first || first.meaning?.unit !== second?.meaning?.unit) return {};
  if (first.meaning?.unit === 'K' && [a, b].some(isZeroCelsius)) return {};
  return { unit: first.meaning?.unit, scaled: a.meaning?.scaled || b.meaning?.scaled };
}

/** `teff - 273.15` is meant as degrees Celsius. */
function isZeroCelsius(value: Expression): boolean {
  return Math.trunc(Math.abs(knownNumber(value) ?? 0)) === 273;
}

/** The meaning of `a * b` if the exponent is 1, and of `a / b` if it is -1. */
export function meaningOfProduct(a: Expression, b: Expression, exponent: number): ValueMeaning {
  const [first, second] = [a, b].map(({ kind, meaning }) =>
    kind === 'literal' ? '' : meaning?.unit,
  );
  // `ra * 3600` is meant as arcseconds and `2 * radius` as degrees, and nothing tells them apart.
  const scaled = [a, b].some((value) => value.meaning?.scaled || (knownNumber(value) ?? 1) !== 1);
  if (second === '') return { unit: first, scaled };
  return { unit: combine(first, second, exponent), scaled };
}

export function meaningOfPower(
  base: Expression | undefined,
  exponent: number | undefined,
): ValueMeaning {
  const { unit, scaled } = base?.meaning ?? {};
  return exponent === undefined ? {} : { unit: combine('', unit, exponent), scaled };
}

function combine(
  a: string | undefined,
  b: string | undefined,
  exponent: number,
): string | undefined {
  if (a === undefined || b === undefined) return undefined;
  const [first, second] = [parseUnit(a), parseUnit(b)];
  return first && second && formatUnit(multiply(first, second, exponent));
}

export function sameUnit([value]: readonly Expression[]): ValueMeaning {
  return { unit: value?.meaning?.unit, scaled: value?.meaning?.scaled };
}

export function sameMeaning([value]: readonly Expression[]): ValueMeaning {
  return value?.meaning ?? {};
}

export function inUnit(unit: string, ucd?: string): () => ValueMeaning {
  return () => ({ unit, ucd });
}
