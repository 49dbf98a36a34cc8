import type { ColumnInfo } from '../../contract';

/**
 * Equality of text is exact, since `PSR` and `psr`, or the filters `R` and `r`, mean different things.
 * So a text that the column has only in another letter case is refused, and does not just miss.
 */
export function requireSpelling(
  { name }: ColumnInfo,
  wanted: readonly string[],
  present: ReadonlySet<string>,
): void {
  for (const text of wanted.filter((one) => !present.has(one))) {
    const alike = [...present].filter((other) => other.toLowerCase() === text.toLowerCase());
    if (alike.length > 0)
      throw new Error(
        `${name} has no “${text}”. It has ${alike.map((other) => `“${other}”`).join(' and ')}.`,
      );
  }
}
