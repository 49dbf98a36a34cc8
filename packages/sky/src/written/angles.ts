/** How a pair of plain numbers gives a position. With `hours`, the second is still in degrees. */
export const POSITION_UNITS = ['degrees', 'hours', 'radians'] as const;
export type PositionUnit = (typeof POSITION_UNITS)[number];

export type Axis = 'ra' | 'dec';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function readNumber(text: string): number | undefined {
  return NUMBER.test(text) ? Number(text) : undefined;
}

export function degreesPer(unit: PositionUnit, axis: Axis): number {
  if (unit === 'radians') return 180 / Math.PI;
  return unit === 'hours' && axis === 'ra' ? 15 : 1;
}

/** The unit that a file's word for it means, such as `rad`, `h` or `Degrees`. */
export function unitNamed(word: string): PositionUnit | undefined {
  if (/^(deg|degs|degrees?|°)$/i.test(word)) return 'degrees';
  if (/^(h|hrs?|hours?|hourangle)$/i.test(word)) return 'hours';
  return /^(rad|radians?)$/i.test(word) ? 'radians' : undefined;
}

/** The units that a comment or a description mentions. Of `h`, only one that stands in brackets counts. */
export function unitsMentioned(text: string): PositionUnit[] {
  const words = text.match(/(?<=[[(] ?)h(?= ?[\])])|(?<![a-z])[a-z]{2,9}(?![a-z])/gi) ?? [];
  return [...new Set(words.flatMap((word) => unitNamed(word) ?? []))];
}

/** Whether a sexagesimal right ascension is in degrees, since it begins with three digits or passes 24. */
export function showsDegrees(text: string): boolean {
  const [, whole = ''] = /^\+?(\d{2,3})[: ][0-5]/.exec(text) ?? [];
  return (whole.length === 3 || Number(whole) > 24) && Number(whole) < 360;
}
