import type { PublishedTable } from '@almagest/archive';
import { allRowsOf, storedName, type Queryable } from '@almagest/archive/publishing';
import { notesOnCalibrations } from './calibration-notes';
import { foreseeProducts, notesOnProductsOf } from './product-notes';

interface Change {
  /** In a rehearsal: a SELECT of the table's rows. */
  readonly unarranged: string | undefined;
  /** No other table changes with it. Otherwise the products are looked at when all have. */
  readonly isAlone: boolean;
}

/** What the rules for calibrations and products make of a table that has just changed. */
export async function notesOnRules(
  client: Queryable,
  table: PublishedTable,
  { unarranged, isAlone }: Change,
): Promise<string[]> {
  const notes = await notesOnCalibrations(
    client,
    table,
    unarranged ?? allRowsOf(storedName(table), table.heldIn),
  );
  if (unarranged) notes.push(...(await foreseeProducts(client, table, unarranged)));
  else if (isAlone) notes.push(...(await notesOnProductsOf(client, table)));
  return notes;
}
