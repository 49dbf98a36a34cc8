import { invalid, quoted } from '@almagest/archive';

/** The numbers in a parameter's value, with DALI's `-Inf` and `+Inf`. */
export function readNumbers(text: string, name: string): number[] {
  const numbers = text
    .trim()
    .split(/\s+/)
    .map((word) => Number(word.replace(/inf(inity)?$/i, 'Infinity') || NaN));
  if (numbers.some(Number.isNaN)) throw invalid(`${name} must be numbers, not ${quoted(text)}.`);
  return numbers;
}
