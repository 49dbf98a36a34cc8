import { invalid, quoted } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import { wordsOf } from '../columns/row-expression';
import { counted } from '../counted';
import type { TablePlan } from '../planning/plan';
import { rowsOf, type WorkingTable } from '../tables/working-table';
import { endAlike, unpacked } from './frame-paths';
import { NEW_PATHS } from './moved-frames';

// What is particular to an update of a table of headers. `updates` is the temporary table of its lines.

const MEANT = 'pg_temp.meant_frames';

/**
 * Gives each line the path that its frame has now. A line still means a frame that has been packed,
 * or that alone has its path with more or fewer folders in front. Returns notes.
 */
export async function findMeantFrames(
  client: Queryable,
  table: WorkingTable,
  updates: string,
): Promise<string[]> {
  const frames = `(SELECT filehand FROM (${rowsOf(table)}) AS frames) AS frame`;
  await client.query(`
    CREATE TEMPORARY TABLE ${MEANT} AS
    WITH same AS (
      SELECT line.filehand AS written, frame.filehand AS path FROM ${updates} AS line JOIN ${frames}
        ON ${unpacked('line.filehand')} = ${unpacked('frame.filehand')}),
    alike AS (
      SELECT line.filehand AS written, min(frame.filehand) AS path FROM ${updates} AS line JOIN ${frames}
        ON ${endAlike('line.filehand', 'frame.filehand')}
      WHERE NOT EXISTS (SELECT FROM same WHERE written = line.filehand) GROUP BY 1 HAVING count(*) = 1)
    SELECT DISTINCT ON (path) * FROM (TABLE same UNION ALL TABLE alike) AS found ORDER BY path, written <> path, length(written) DESC`);
  await requireNoneLapse(client, updates);
  const { rows } = await client.query<{ count: string; written: string; path: string }>(
    `SELECT count(*) OVER (), * FROM ${MEANT} WHERE ${unpacked('written')} <> ${unpacked('path')} ORDER BY path LIMIT 1`,
  );
  await client.query(`
    INSERT INTO ${updates} SELECT (json_populate_record(line, json_build_object('filehand', path))).*
      FROM ${updates} AS line JOIN ${MEANT} ON written = line.filehand AND path <> written;
    DELETE FROM ${updates} WHERE filehand IN (SELECT written FROM ${MEANT} EXCEPT SELECT path FROM ${MEANT});
    DROP TABLE ${MEANT}`);
  return rows.map(
    ({ count, written, path }) =>
      `${counted(Number(count), 'line')} found a frame by the end of its path, as ${written} is ${path}.`,
  );
}

/** A frame that lost its correction might be public, or be shown to the wrong program. */
async function requireNoneLapse(client: Queryable, updates: string): Promise<void> {
  if (!(await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [NEW_PATHS])).rowCount)
    return;
  const { rows } = await client.query<{
    count: string;
    written: string;
    new: string;
    is_gone: boolean;
  }>(
    `SELECT count(*) OVER (), line.filehand AS written, new, is_gone FROM ${updates} AS line JOIN ${NEW_PATHS}
       ON ${endAlike('line.filehand', 'old')}
     WHERE NOT EXISTS (SELECT FROM ${MEANT} WHERE path = new)
       AND NOT EXISTS (SELECT FROM ${MEANT} WHERE written = line.filehand AND ${unpacked('path')} <> ${unpacked('old')})
     ORDER BY new LIMIT 1`,
  );
  const [first] = rows;
  if (!first) return;
  const more =
    Number(first.count) > 1 ? ` ${counted(Number(first.count), 'frame')} are like that.` : '';
  throw invalid(
    first.is_gone
      ? `The frame ${first.written} is now ${first.new}, and would lose its correction. Change its path in this file.${more}`
      : `${first.new} seems to be a copy of ${first.written}, and would lack its correction. Remove it, or give it a line in this file.${more}`,
  );
}

/** A frame's time and position are worked out when its header is read, and never from its row. */
export async function requireWholeCorrection(
  client: Queryable,
  table: WorkingTable,
  { columns }: TablePlan,
): Promise<void> {
  const names = columns.map(({ name }) => name);
  for (const [source, results] of [
    ['time_source', ['utdatetime']],
    ['position_source', ['ra', 'dec']],
  ] as const) {
    if (
      results.some((name) => names.includes(name)) ||
      !table.columns.some(({ name }) => name === source)
    )
      continue;
    const { rows } = await client.query<{ text: string | null }>(
      `SELECT string_agg(DISTINCT replace(${source}, '-', '_'), ' ') AS text FROM (${rowsOf(table)}) AS frames`,
    );
    const keywords = wordsOf((rows[0]?.text ?? '').replace('WCS', 'crval1 crval2'));
    const used = names.find((name) => keywords.has(name.replace(/^(ra|dec)_(text|number)$/, '$1')));
    if (used)
      throw invalid(
        `Changing ${quoted(used)} would not change ${results.join(' and ')}, which searches and the embargo use. Set ${results.join(' and ')} too.`,
      );
  }
}
