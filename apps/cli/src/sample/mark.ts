import type { PublishedTable } from '@almagest/archive';

/** It ends each description, and so tells a sample table from an operator's own of that name. */
export const SAMPLE_MARK = "Part of Almagest's sample.";

export function isSample({ description }: PublishedTable): boolean {
  return description?.endsWith(SAMPLE_MARK) ?? false;
}

/** The tables that the operator has loaded or published. */
export function isOperators(table: PublishedTable): boolean {
  return table.origin !== 'standard' && !isSample(table);
}
