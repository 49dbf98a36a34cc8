import {
  findListed,
  publicName,
  readDayRange,
  readUsage,
  type Database,
  type Period,
  type UsageLine,
} from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import { withDatabase } from '../configuration';
import { inertLine } from '../printed-text';
import { say } from '../terminal';

export interface UsageOptions {
  readonly by: Period;
  readonly from?: string;
  readonly to?: string;
  readonly table?: string;
  readonly csv?: boolean;
}

export function usage({ by, from, to, table, csv }: UsageOptions): Promise<void> {
  const range = readDayRange(from, to);
  return withDatabase(async (database) => {
    const name = table === undefined ? undefined : await nameInTotals(database, table);
    const lines = await readUsage(database.pool, { ...range, by, table: name });
    if (csv) for (const line of asCsv(lines, by)) say(line);
    else if (lines.length > 0) for (const line of asColumns(lines, by)) say(line);
    else say(`No use is recorded${(from ?? to) ? ' in that range' : ''}.`);
  });
}

/** A table that was dropped keeps its totals. A name that no table ever had is an error. */
async function nameInTotals({ pool }: Database, table: string): Promise<string> {
  const [ever] = await readUsage(pool, { by: 'year', from: undefined, to: undefined, table });
  return ever?.table ?? publicName(findListed((await readMetadata(pool)).tables, table));
}

const ALL_TABLES = '(all tables)';

/** It has no lines for the whole range, which a spreadsheet would add to their parts. */
function asCsv(lines: readonly UsageLine[], by: Period): string[] {
  // A public name begins with a letter or a quote, so no spreadsheet takes it for a formula.
  const cell = (text: string): string =>
    /^[\w.() ]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
  const body = lines
    .filter(({ period }) => period !== null)
    .map(({ period, table, queries, rows, resultBytes, files, fileBytes }) =>
      [period, cell(table ?? ALL_TABLES), queries, rows, resultBytes, files, fileBytes].join(),
    );
  return [`${by},table,queries,rows,result_bytes,files,file_bytes`, ...body];
}

function asColumns(lines: readonly UsageLine[], by: Period): string[] {
  const hasOnePeriod = new Set(lines.map(({ period }) => period)).size === 2;
  const header = [by, 'table', 'queries', 'rows', 'result bytes', 'files', 'file bytes'];
  const body = lines
    .filter(({ period }) => period !== null || !hasOnePeriod)
    .map(({ period, table, queries, rows, resultBytes, files, fileBytes }) => [
      period ?? 'total',
      inertLine(table ?? ALL_TABLES),
      ...[queries, rows, resultBytes, files, fileBytes].map((count) => count.toLocaleString('en')),
    ]);
  const widths = header.map((title, at) =>
    body.reduce((width, cells) => Math.max(width, cells[at]?.length ?? 0), title.length),
  );
  const align = (text: string, at: number): string =>
    at < 2 ? text.padEnd(widths[at] ?? 0) : text.padStart(widths[at] ?? 0);
  return [header, ...body].map((cells) => cells.map(align).join('  '));
}
