import { quoteLiteral } from '@almagest/adql';
import { invalid, publicName, type Database, type PublishedTable } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import { inForce, readDecisions, type Decision } from './decisions/decisions';
import {
  countHidden,
  hiddenRowsSql,
  type HiddenFile,
  type HiddenRows,
} from './decisions/hidden-rows';
import { requirePublished } from './table-names';
import { inBatches } from './tables/cursor';

/** What a table keeps from the public, and what has been decided about it. */
export interface Holding {
  readonly table: PublishedTable;
  readonly hidden: readonly HiddenRows[];
  /** The oldest first. One that undoes another is never in force. */
  readonly decisions: readonly (Decision & { readonly isInForce: boolean })[];
}

/** For one table, or for all that have an embargo or decisions. */
export async function readHoldings(
  { pool }: Database,
  written: string | undefined,
): Promise<Holding[]> {
  const tables = written
    ? [await requirePublished(pool, written)]
    : (await readMetadata(pool)).tables;
  const holdings: Holding[] = [];
  for (const table of tables) {
    const all = await readDecisions(pool, table);
    if (!written && !table.features.embargo && all.length === 0) continue;
    const current = new Set([...inForce(all, 'set'), ...inForce(all, 'withdraw')]);
    const decisions = all.map((decision) => ({ ...decision, isInForce: current.has(decision) }));
    holdings.push({
      table,
      hidden: table.features.embargo ? await countHidden(pool, table) : [],
      decisions,
    });
  }
  return holdings;
}

/** Gives `use` the hidden files of a program, some at a time, by their days. */
export async function listHiddenFiles(
  database: Database,
  table: PublishedTable,
  program: string,
  use: (files: readonly HiddenFile[]) => void,
): Promise<void> {
  if (!table.features.embargo) throw invalid(`${publicName(table)} has no embargo.`);
  const select = `SELECT file, to_char(day, 'YYYY-MM-DD') AS until FROM (${hiddenRowsSql(table)}) AS hidden
    WHERE program = ${quoteLiteral(program)} ORDER BY day, file`;
  await database.transaction(async (client) => {
    for await (const files of inBatches<HiddenFile>(client, select)) use(files);
  });
}
