import { partsOf, readCoordinate, type CoordinateKind } from './coordinate';
import { inPlainCharacters } from './plain-characters';
import { PositionError } from './position-error';

export interface WrittenAngle {
  readonly degrees: number;
  /** What its last digit is worth, in degrees. */
  readonly step: number;
}

/** One coordinate by itself, in any way that a position has it. Undefined for other text. */
export function readLoneAngle(
  text: string,
  axis: CoordinateKind['axis'],
): WrittenAngle | undefined {
  const parts = partsOf(inPlainCharacters(text).trim());
  const last = parts?.at(-1);
  if (!parts || !last) return undefined;
  // The step is this angle with a one in its last place, and zeros in all the others.
  const zeros = parts.map((part) => ({
    ...part,
    sign: '',
    digits: part.digits.replace(/\d/g, '0'),
  }));
  const one = {
    ...last,
    sign: '',
    digits: last.digits.replace(/\d/g, '0').replace(/0(?=\.?$)/, '1'),
  };
  try {
    const degrees = readCoordinate(parts, { axis });
    const step = readCoordinate(zeros.with(-1, one), { axis });
    return Math.abs(degrees) <= 360 ? { degrees, step } : undefined;
  } catch (error) {
    if (error instanceof PositionError) return undefined;
    throw error;
  }
}
