import type { PublishedTable } from '@almagest/archive';
import { allRowsOf, inHeldSchema, storedColumn } from '@almagest/archive/publishing';
import type { TablePlan } from '../planning/plan';

/** A table in the middle of a change. Each step takes one and gives the next. */
export interface WorkingTable
  extends TablePlan, Pick<PublishedTable, 'type' | 'features' | 'heldIn' | 'rowCount'> {
  /** The table itself, or a draft under another name. A draft has all rows, and no held table. */
  readonly sqlName: string;
}

export function rowsOf({ sqlName, heldIn }: WorkingTable): string {
  return allRowsOf(sqlName, heldIn);
}

/** The SQL names of the tables that have its rows. */
export function partsOf({ sqlName, heldIn }: WorkingTable): string[] {
  return heldIn ? [sqlName, inHeldSchema(heldIn)] : [sqlName];
}

export function withMoreRows(table: WorkingTable, count: number): WorkingTable {
  return count === 0 ? table : { ...table, rowCount: (table.rowCount ?? 0) + count };
}

/** The SQL for a row's key as one text, by which it is found before and after a change. */
export function keyTextOf(table: Pick<PublishedTable, 'columns' | 'layout'>): string {
  const key = (table.layout?.key ?? []).map((name) => `${storedColumn(table, name)}::text`);
  return key.join(" || ', ' || ") || 'NULL::text';
}
