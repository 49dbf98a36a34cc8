// Where the first coordinate of a position ends, and the second begins.

import { isWhole, partsOf, type Part } from './coordinate';
import { EXAMPLES, PositionError } from './position-error';

const INNER_COMMA = /(?<=\d),(?=\d)/g;

/** A comma between digits is a decimal mark only where something else separates the coordinates. */
function withDecimalPoints(text: string): string {
  const commas = text.match(INNER_COMMA)?.length ?? 0;
  const isSeparated = /;|, | ,|\d[^\d,]*[+-]/.test(text) || commas === 2;
  const isPossible = !text.includes('.') && !/,\d+,\d/.test(text);
  return isSeparated && isPossible ? text.replace(INNER_COMMA, '.') : text;
}

/** The parts of each coordinate. Undefined if the text holds anything but numbers and their marks. */
export function splitPair(text: string): [Part[], Part[]] | undefined {
  const pieces = withDecimalPoints(text)
    .split(/ ?[,;] ?/)
    .map(partsOf);
  if (!pieces.every((piece) => piece !== undefined)) return undefined;
  const [first = [], second, third] = pieces;
  if (third)
    throw new PositionError(`It has ${pieces.length} values, and a position has two. ${EXAMPLES}`);
  if (first.length === 0) return undefined;
  const at = second ? first.length : startOfSecond(first);
  const pair: [Part[], Part[]] = [first.slice(0, at), second ?? first.slice(at)];
  requireAlike(pair);
  return pair;
}

function startOfSecond(parts: readonly Part[]): number {
  const found = parts.findIndex((part, index) => {
    const [before, earlier] = [parts[index - 1], parts[index - 2]];
    if (!before || before.mark === ':') return false;
    const hasEnded =
      !isWhole(before) || ['s', 'rad'].includes(before.mark) || earlier?.mark === ':';
    return hasEnded || part.sign !== '' || ['d', 'h', ':'].includes(part.mark);
  });
  if (found > 0) return found;
  if (parts.length === 2 || parts.length === 6) return parts.length / 2;
  throw new PositionError(
    parts.length === 1
      ? `The second coordinate is missing. ${EXAMPLES}`
      : `It does not show where the second coordinate begins. ${EXAMPLES}`,
  );
}

/** `17.4 35 2` is more likely a position with a third number than one with minutes. */
function requireAlike(pair: readonly [Part[], Part[]]): void {
  const isLoose = (parts: Part[]): boolean => parts.length === 2 && parts[0]?.mark === '';
  if (pair.some(isLoose) && pair.some((parts) => parts.length === 1))
    throw new PositionError(`It has 3 numbers, and a position has two. ${EXAMPLES}`);
}
