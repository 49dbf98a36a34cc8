import { publicName, type PublishedTable } from '@almagest/archive';
import { joinFor } from '@almagest/archive/publishing';
import type { Mistake } from '../yaml/yaml-file';

/** A table as the file would leave it. */
export interface FutureTable {
  /** As the file writes it. */
  readonly name: string;
  readonly table: Omit<PublishedTable, 'examples'>;
}

/**
 * Checks the file's links to products against the tables that it would leave. A link to a table that
 * `isPending`, such as one whose source is still empty, is passed over.
 */
export function checkProductLinks(
  planned: readonly FutureTable[],
  others: readonly PublishedTable[],
  isPending: (written: string) => boolean,
): { mistakes: Mistake[]; notes: string[] } {
  const tables = [...planned.map(({ table }) => ({ ...table, examples: [] })), ...others];
  const [mistakes, notes]: [Mistake[], string[]] = [[], []];
  for (const { name, table } of planned)
    for (const link of table.features.products ?? []) {
      const join = joinFor(link, table, tables);
      if (typeof join !== 'string') {
        if (table.features.embargo && !join.table.features.embargo)
          notes.push(
            `${publicName(table)} has an embargo and ${publicName(join.table)} has none, so the products of its proprietary frames are public.`,
          );
      } else if (!isPending(link.table))
        mistakes.push({
          message: `In the products of ${name}: ${join}`,
          trail: ['tables', name, 'products'],
        });
    }
  return { mistakes, notes };
}
