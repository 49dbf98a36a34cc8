import type { PublishedTable } from '@almagest/archive';
import { isSample } from '@almagest/ingest';

/** The tables that the operator has loaded or published. */
export function isOperators(table: PublishedTable): boolean {
  return table.origin !== 'standard' && !isSample(table);
}
