import { InvalidArgumentError } from 'commander';

export function wholeNumber(text: string): number {
  const number = Number(text.replace(/[,_]/g, '') || NaN);
  if (!Number.isSafeInteger(number) || number < 0)
    throw new InvalidArgumentError('It must be a whole number.');
  return number;
}

export function nameList(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InvalidArgumentError('It must be names with commas between.');
  return names;
}
