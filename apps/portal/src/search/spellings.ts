import { formatName } from '@almagest/adql';
import type { TableInfo } from '../../contract';
import { requireSpelling } from '../conditions/spelling';
import { textLiteral } from '../conditions/test';
import { querySync } from '../service/tap';
import { testsOf } from './conditions';
import type { Search } from './search';

/** The check must stay quick beside the search itself, which may use an index. */
const MAX_ROWS = 1_000_000;

/** Throws if a condition has a text that the table spells in another letter case. */
export async function checkSpellings(search: Search, table: TableInfo): Promise<void> {
  if ((table.rowCount ?? 0) > MAX_ROWS) return;
  for (const { column, test } of testsOf(search, table)) {
    const wanted = test.texts?.filter((text) => text.toLowerCase() !== text.toUpperCase()) ?? [];
    if (wanted.length === 0) continue;
    const name = formatName(column.name);
    const lowered = wanted.map((text) => `LOWER(${textLiteral(text)})`).join(', ');
    // If this look fails, the search itself may still succeed.
    const { data } = await querySync(
      `SELECT DISTINCT ${name} FROM (SELECT TOP ${MAX_ROWS} ${name} FROM ${table.listedAs}) AS first_rows WHERE LOWER(${name}) IN (${lowered})`,
    ).catch(() => ({ data: [] }));
    requireSpelling(column, wanted, new Set(data.flat().map(String)));
  }
}
