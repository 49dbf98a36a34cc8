import { quoteIdentifier, sqlType } from '@almagest/adql';
import { columnDefinitions, storedName } from '@almagest/archive/publishing';
import { withComputedValues } from '../added/computed-columns';
import type { TablePlan } from '../planning/plan';
import { addKey } from '../tables/load-table';
import { addIncoming, INCOMING } from '../tables/merge-rows';
import type { TableChange } from '../tables/table-change';
import { rowsOf, withMoreRows, type WorkingTable } from '../tables/working-table';

export interface Appended {
  readonly table: WorkingTable;
  readonly added: number;
  readonly replaced: number;
  readonly notes: readonly string[];
}

/**
 * Adds rows to a table. Where it has a key, they replace the rows with the same key. `wider` has the
 * columns that they need, and `fill` puts them into an empty table with those.
 */
export async function appendRows(
  change: TableChange,
  old: WorkingTable,
  wider: TablePlan,
  fill: (target: string) => Promise<{ count: number; plan: TablePlan }>,
): Promise<Appended> {
  const { client } = change;
  await client.query(`CREATE TABLE ${INCOMING} (${columnDefinitions(wider.columns)})`);
  const { count, plan } = await fill(INCOMING);
  await addKey(change, INCOMING, { ...plan, keyIsGuess: false });

  // Changing columns in place would lock queries out for as long as that takes.
  const sameColumns = plan.columns.every(({ type }, index) => type === old.columns[index]?.type);
  const table = {
    ...old,
    columns: plan.columns,
    layout: plan.layout,
    ...(!sameColumns && {
      sqlName: await copyWithNewColumns(change, old, plan),
      heldIn: undefined,
    }),
  };
  const replaced = await addIncoming(client, table);
  await client.query(`DROP TABLE ${INCOMING}`);
  const notes = plan.columns.flatMap(({ name, type }, index) => {
    const earlier = old.columns[index]?.type;
    return earlier && earlier !== type
      ? `The column ${name} was widened from ${earlier} to ${type}.`
      : [];
  });
  const added = count - replaced;
  return { table: withMoreRows(table, added), added, replaced, notes };
}

async function copyWithNewColumns(
  change: TableChange,
  old: WorkingTable,
  plan: TablePlan,
): Promise<string> {
  const isDraft = old.sqlName !== storedName(old);
  const draft = await change.createDraft(plan);
  const values = plan.columns.map(
    ({ storedAs }, index) => `${earlierValue(old, plan, index)} AS ${quoteIdentifier(storedAs)}`,
  );
  const rows = `SELECT ${values.join(', ')} FROM (${rowsOf(old)}) AS earlier`;
  // An expression may give other values of wider columns, as a division does.
  await change.client.query(
    `INSERT INTO ${draft} ${withComputedValues(plan, plan.layout.computed ?? [], rows)}`,
  );
  await addKey(change, draft, plan);
  if (isDraft) await change.client.query(`DROP TABLE ${old.sqlName}`);
  return draft;
}

/** The SQL for a value of the row `earlier` in its column's new type. It is null for a new or a computed column. */
export function earlierValue(
  old: TablePlan,
  { columns, layout }: TablePlan,
  index: number,
): string {
  const { name, storedAs = '', type: wanted = 'text' } = columns[index] ?? {};
  const type = old.columns[index]?.type;
  if (!type || layout.computed?.some((column) => column.name === name))
    return `NULL::${sqlType(wanted)}`;
  const column = `earlier.${quoteIdentifier(storedAs)}`;
  if (type === 'timestamp' && wanted === 'text') return `adql.iso_text(${column})`;
  // Through text, the float 0.1 becomes the double 0.1.
  return type === wanted ? column : `${column}::text::${sqlType(wanted)}`;
}
