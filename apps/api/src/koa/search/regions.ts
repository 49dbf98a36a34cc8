import { invalid, quoted } from '@almagest/archive';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i;

/** Reads `pos`, and gives it as a shape in ADQL. */
export function readRegion(text: string): string {
  const [word = '', ...words] = text.split(/[\s,;]+/).filter(Boolean);
  const shape = word.toUpperCase();
  if (!words.every((number) => NUMBER.test(number)) || !takes(shape, words.length))
    throw invalid(
      `pos must be "circle ra dec radius", "box ra dec width height" or "polygon ra1 dec1 ra2 dec2 ra3 dec3 …", in decimal degrees, not ${quoted(text)}.`,
    );
  const numbers = words.map(Number);
  const coordinates = shape === 'POLYGON' ? numbers : numbers.slice(0, 2);
  coordinates.forEach((degrees, index) => {
    if (index % 2 === 0) requireWithin('A right ascension', degrees, -360, 360);
    else requireWithin('A declination', degrees, -90, 90);
  });
  for (const size of numbers.slice(coordinates.length))
    requireWithin(shape === 'BOX' ? 'A width or height' : 'A radius', size, 0, 180);
  return `${shape}('ICRS', ${numbers.join(', ')})`;
}

function takes(shape: string, count: number): boolean {
  if (shape === 'POLYGON') return count >= 6 && count % 2 === 0;
  return (shape === 'CIRCLE' && count === 3) || (shape === 'BOX' && count === 4);
}

function requireWithin(what: string, degrees: number, least: number, most: number): void {
  if (degrees < least || degrees > most)
    throw invalid(`${what} in pos must be from ${least} to ${most} degrees, not ${degrees}.`);
}
