import { loadTable, publicName, type Database, type TablePlan } from '@almagest/archive';
import type { IncomingTable } from '@almagest/formats';
import { counted, say, showProgress } from './terminal';

/** Loads a table, with progress on the terminal. */
export async function loadWithProgress(
  database: Database,
  plan: TablePlan,
  source: IncomingTable,
  replace: boolean,
): Promise<void> {
  const name = publicName(plan);
  const rows = await loadTable(database, plan, source, {
    replace,
    onRows: (count) => showProgress(`Loading ${name}: ${counted(count, 'row')}`),
    onIndexing: () => showProgress(`Indexing ${name}…`),
  });
  say(`Loaded ${name}: ${counted(rows, 'row')}, ${counted(plan.columns.length, 'column')}.`);
}
