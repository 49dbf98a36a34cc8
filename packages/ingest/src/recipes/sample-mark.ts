import type { PublishedTable } from '@almagest/archive';

/** It ends each description, and so tells a sample table from an operator's own of that name. */
export const SAMPLE_MARK = "Part of Almagest's sample.";

export function isSample({ description }: Pick<PublishedTable, 'description'>): boolean {
  return description?.endsWith(SAMPLE_MARK) ?? false;
}

export function withoutSampleMark(description: string): string {
  return isSample({ description }) ? description.slice(0, -SAMPLE_MARK.length).trim() : description;
}
