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

const SEPARATORS = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['bar', '|'],
  ['space', ' '],
]);

export function separator(text: string): string {
  const mark = SEPARATORS.get(text) ?? text;
  if (mark.length !== 1)
    throw new InvalidArgumentError(
      'It must be comma, semicolon, tab, bar, space or one character.',
    );
  return mark;
}
