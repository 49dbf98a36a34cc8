import { invalid, quoted } from '@almagest/archive';
import { readNumbers } from './numbers';

/** A value of POS, which SIA and SODA share. Its numbers are ICRS degrees. */
export interface Shape {
  readonly kind: 'CIRCLE' | 'RANGE' | 'POLYGON';
  /** As many as its kind has. Only those of a range may be infinite. */
  readonly numbers: readonly number[];
}

export function readPos(text: string): Shape {
  const [, word = '', rest = ''] = /^\s*(CIRCLE|RANGE|POLYGON)\s(.*)$/is.exec(text) ?? [];
  const kind = word.toUpperCase() as Shape['kind'];
  const shape = word ? { kind, numbers: readNumbers(rest, `What follows ${kind}`) } : undefined;
  if (shape && isComplete(shape)) return shape;
  throw invalid(
    `POS must be "CIRCLE ra dec radius", "RANGE ra1 ra2 dec1 dec2" or "POLYGON ra1 dec1 ra2 dec2 ra3 dec3 …", not ${quoted(text)}.`,
  );
}

export function isComplete({ kind, numbers }: Shape): boolean {
  const [, , south = 0, north = 0] = numbers;
  if (kind === 'RANGE') return numbers.length === 4 && south <= north;
  if (!numbers.every(Number.isFinite)) return false;
  return kind === 'CIRCLE' ? numbers.length === 3 : numbers.length >= 6 && numbers.length % 2 === 0;
}
