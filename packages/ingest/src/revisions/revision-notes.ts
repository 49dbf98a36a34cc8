import { storedColumn, type Queryable } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { addedColumnNames } from '../added/added-columns';
import { withPlainNames } from '../columns/names';
import { counted, someOf } from '../counted';
import { byColumn, concernedBy } from '../decisions/decided-rows';
import { inForce, type Decision } from '../decisions/decisions';
import type { TablePlan } from '../planning/plan';
import { rowsOf, type WorkingTable } from '../tables/working-table';

/** For a file of rows that is appended to a table of headers. A scan's rows have no more than their headers. */
export function notesOnGaps(table: TablePlan, source: IncomingTable, replaced: number): string[] {
  const given = [
    ...withPlainNames(source.fields).map(({ name }) => name),
    ...addedColumnNames(table.layout),
  ];
  const lacking = table.columns.map(({ name }) => name).filter((name) => !given.includes(name));
  if (lacking.length === 0 || (given.includes('file_modified') && given.includes('header_notes')))
    return [];
  return [
    `The new rows lack ${counted(lacking.length, 'column')} (${someOf(lacking)}), which are null in them${replaced > 0 ? `, also in the ${counted(replaced, 'row')} that they replaced` : ''}. To set some columns and keep the others, use --update in place of --append.`,
  ];
}

/** Names the decisions that are about no row, as one with a typo is. They count once such a row comes. */
export async function notesOnIdle(
  client: Queryable,
  table: WorkingTable,
  decisions: readonly Decision[],
): Promise<string[]> {
  const idle: string[] = [];
  for (const [column, some] of byColumn([
    ...inForce(decisions, 'set'),
    ...inForce(decisions, 'withdraw'),
  ])) {
    const { rows } = await client.query<{ value: string }>(
      `SELECT DISTINCT ${storedColumn(table, column)}::text AS value FROM (${rowsOf(table)}) AS known WHERE ${concernedBy(table, some)}`,
    );
    const found = new Set(rows.map(({ value }) => value));
    idle.push(...some.map(({ value }) => value).filter((value) => !found.has(value)));
  }
  return idle.length > 0 ? [`No row is concerned yet by the decisions on ${someOf(idle)}.`] : [];
}
