import { formatName } from '@almagest/adql';
import { queryOptions, type QueryClient } from '@tanstack/react-query';
import type { ColumnInfo, TableInfo } from '../../contract';
import {
  missesAmong,
  twinsAmong,
  variantsOf,
  whyMisspelled,
  type Misses,
} from '../conditions/spelling';
import { textLiteral } from '../conditions/test';
import { querySync } from '../service/tap';
import { testsOf, type ColumnTest } from './conditions';
import type { Search } from './search';

/** The check must stay quick beside the search itself, which may use an index. */
const MAX_ROWS = 1_000_000;

const SAMPLE_ROWS = 100;

/** ADQL has no regular expressions, so it finds all texts that differ only in these. */
const PADDING = [' ', '-', '0'];

export interface Check {
  readonly misses: Misses;
  /** Texts that differ from a wanted one only in their spelling, and so do not count. */
  readonly twins: readonly string[];
  /** Why the search must not run. */
  readonly problem?: string | undefined;
}

/** Asks the table how it spells a test's texts. */
export function checking(
  table: TableInfo,
  { column, test: { texts = [], needsClocks }, pairs }: ColumnTest,
): ReturnType<typeof queryOptions<Check, Error, Check, string[]>> {
  return queryOptions({
    queryKey: [
      'spellings',
      table.listedAs,
      column.name,
      JSON.stringify([texts, pairs, needsClocks]),
    ],
    staleTime: 60_000,
    async queryFn({ signal }): Promise<Check> {
      const noClocks = needsClocks && (await whyNoClocks(table, column, signal));
      if (noClocks) return { misses: new Map(), twins: [], problem: noClocks };
      if (texts.length === 0 || (table.rowCount ?? 0) > MAX_ROWS)
        return { misses: new Map(), twins: [] };
      const name = formatName(column.name);
      const unpadded = (adql: string): string =>
        PADDING.reduce((inner, mark) => `REPLACE(${inner}, '${mark}')`, `LOWER(${adql})`);
      const exact = [...texts, ...pairs].map(textLiteral);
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
      const present = new Set(data.flat().map(String));
      const lacking = missesAmong(column, texts, present);
      const misses: Misses =
        lacking.size > 0 && (await hasMoreRows(table, signal)) ? new Map() : lacking;
      const cut = pairs.find((pair) => present.has(pair));
      const problem = cut
        ? `“${cut}” is one value of ${column.name}. Put double quotes around it, or around each of its parts.`
        : whyMisspelled(column, misses);
      return { misses, twins: twinsAmong(texts, present), problem };
    },
  });
}

/** A few odd cells are no reason to refuse a search. */
async function whyNoClocks(
  table: TableInfo,
  column: ColumnInfo,
  signal: AbortSignal,
): Promise<string | undefined> {
  const name = formatName(column.name);
  const query = `SELECT TOP ${SAMPLE_ROWS} ${name} FROM ${firstRows(table, name)} WHERE ${name} IS NOT NULL`;
  const cells = (await querySync(query, [], signal)).data.flat().map(String);
  const odd = cells.filter((text) => !/^\d\d:\d\d/.test(text));
  return 2 * odd.length > cells.length
    ? `${column.name} holds text such as “${odd[0]}”, which a search cannot compare with a time or an angle. Use a column of numbers, or filter the result.`
    : undefined;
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
    const check = await client.query(checking(table, found)).catch(() => undefined);
    if (check?.problem) throw new Error(check.problem);
  }
}
