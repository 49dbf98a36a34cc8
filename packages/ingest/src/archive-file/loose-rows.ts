import { formatName, quoteIdentifier } from '@almagest/adql';
import { quoted, type ForeignKey, type PublishedTable } from '@almagest/archive';
import {
  allRowsOf,
  findNamed,
  readMetadata,
  storedName,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted } from '../counted';

// A row is *loose* if its foreign key names no row of the other table, so that a join leaves it out.

/** A key that is wrong, or whose files have moved, shows among these. The nightly job stays short. */
const ROWS_CHECKED = 100_000;

/** Notes on the foreign keys that lead from or to one of these tables. */
export async function notesOnLooseRows(
  client: Queryable,
  names: readonly string[],
): Promise<string[]> {
  const { tables, keys } = await readMetadata(client);
  // An operator's own table may be a slow view, or have types that cannot be compared.
  const loaded = tables.filter(({ origin }) => origin !== 'adopted');
  const changed = names.map((name) => findNamed(loaded, name));
  const notes: string[] = [];
  for (const key of keys) {
    const [from, target] = [findNamed(loaded, key.fromTable), findNamed(loaded, key.targetTable)];
    if (from && target && (changed.includes(from) || changed.includes(target)))
      notes.push(...(await checkKey(client, key, from, target)));
  }
  return notes;
}

async function checkKey(
  client: Queryable,
  { columns, fromTable, targetTable }: ForeignKey,
  from: PublishedTable,
  target: PublishedTable,
): Promise<string[]> {
  const [own, others] = [columns.map((pair) => pair.from), columns.map((pair) => pair.target)];
  const { rows } = await client.query<{ checked: number; loose: number; example: string }>(
    `WITH checked AS MATERIALIZED (${valuesOf(from, own)} LIMIT ${ROWS_CHECKED})
     SELECT (SELECT count(*) FROM checked)::int AS checked, count(*)::int AS loose,
       min(concat_ws(', ', ${aliasesOf(own)})) AS example
     FROM checked WHERE NOT EXISTS (
       SELECT FROM (${valuesOf(target, others)}) AS other WHERE (${aliasesOf(own, 'other.')}) = (${aliasesOf(own, 'checked.')}))
     HAVING count(*) > 0`,
  );
  return rows.map(
    ({ checked, loose, example }) =>
      `A join of ${fromTable} with ${targetTable} misses ${loose.toLocaleString('en')} of ${checked === ROWS_CHECKED ? 'the first ' : ''}${counted(checked, 'row')}. ` +
      `No row of ${targetTable} has their ${own.join(', ')}, such as ${quoted(example)}.`,
  );
}

function aliasesOf(names: readonly string[], prefix = ''): string {
  return names.map((_, index) => `${prefix}part${index}`).join(', ');
}

/** A SELECT of these columns, named as in TAP_SCHEMA, from the public and hidden rows that have them all. */
function valuesOf(table: PublishedTable, names: readonly string[]): string {
  const stored = names.map((name) =>
    quoteIdentifier(
      table.columns.find((column) => formatName(column.name) === name)?.storedAs ?? name,
    ),
  );
  return `SELECT ${stored.map((column, index) => `${column} AS part${index}`).join(', ')}
    FROM (${allRowsOf(storedName(table), table.heldIn)}) AS any_row WHERE (${stored.join(', ')}) IS NOT NULL`;
}
