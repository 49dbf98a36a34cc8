import { formatName } from '@almagest/adql';
import { queryOptions, type QueryClient } from '@tanstack/react-query';
import type { TableInfo } from '../../contract';
import { missesAmong, variantsOf, whyMisspelled, type Misses } from '../conditions/spelling';
import { textLiteral } from '../conditions/test';
import { querySync } from '../service/tap';
import { testsOf, type ColumnTest } from './conditions';
import type { Search } from './search';

/** The check must stay quick beside the search itself, which may use an index. */
const MAX_ROWS = 1_000_000;

/** ADQL has no regular expressions, so it finds all texts that differ only in these. */
const PADDING = [' ', '-', '0'];

/** Asks the table which of a test's texts it lacks. */
export function checking(
  table: TableInfo,
  { column, test: { texts = [] } }: ColumnTest,
): ReturnType<typeof queryOptions<Misses, Error, Misses, string[]>> {
  return queryOptions({
    queryKey: ['spellings', table.listedAs, column.name, ...texts],
    staleTime: 60_000,
    async queryFn({ signal }): Promise<Misses> {
      if (texts.length === 0 || (table.rowCount ?? 0) > MAX_ROWS) return new Map();
      const name = formatName(column.name);
      const unpadded = (adql: string): string =>
        PADDING.reduce((inner, mark) => `REPLACE(${inner}, '${mark}')`, `LOWER(${adql})`);
      const exact = texts.map(textLiteral);
      const rough = texts
        .flatMap((text) => variantsOf(column, text))
        .map((text) =>
          textLiteral(PADDING.reduce((rest, mark) => rest.replaceAll(mark, ''), text)),
        );
      const { data } = await querySync(
        `SELECT DISTINCT ${name} FROM ${firstRows(table, name)} WHERE ${name} IN (${exact.join(', ')}) OR ${unpadded(name)} IN (${rough.join(', ')})`,
        [],
        signal,
      );
      const misses = missesAmong(column, texts, new Set(data.flat().map(String)));
      return misses.size > 0 && (await hasMoreRows(table, signal)) ? new Map() : misses;
    },
  });
}

/** Asks the table whether a row may pass a test. */
export function probing(
  table: TableInfo,
  { column, test }: ColumnTest,
): ReturnType<typeof queryOptions<boolean, Error, boolean, string[]>> {
  const name = formatName(column.name);
  const query = `SELECT TOP 1 1 FROM ${firstRows(table, name)} WHERE ${test.toAdql(name)}`;
  return queryOptions({
    queryKey: ['probe', query],
    staleTime: 60_000,
    async queryFn({ signal }): Promise<boolean> {
      if ((table.rowCount ?? 0) > MAX_ROWS) return true;
      return (await querySync(query, [], signal)).data.length > 0 || hasMoreRows(table, signal);
    },
  });
}

function firstRows({ listedAs }: TableInfo, column: string): string {
  return `(SELECT TOP ${MAX_ROWS} ${column} FROM ${listedAs}) AS first_rows`;
}

/** The size of a view, or of a table with hidden rows, is not known beforehand. */
async function hasMoreRows(table: TableInfo, signal: AbortSignal): Promise<boolean> {
  if (table.rowCount !== undefined && !table.isEstimate) return false;
  const query = `SELECT TOP 1 1 FROM ${table.listedAs} OFFSET ${MAX_ROWS}`;
  return (await querySync(query, [], signal)).data.length > 0;
}

/** Throws if a condition has a text that the table spells in another way. */
export async function checkSpellings(
  client: QueryClient,
  search: Search,
  table: TableInfo,
): Promise<void> {
  for (const found of testsOf(search, table)) {
    // If this look fails, the search itself may still succeed.
    const misses = await client.query(checking(table, found)).catch(() => undefined);
    const problem = misses && whyMisspelled(found.column, misses);
    if (problem) throw new Error(problem);
  }
}
