import { stat } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { invalid, publicName, quoted, type PublishedTable } from '@almagest/archive';
import { storedColumn, type Queryable } from '@almagest/archive/publishing';
import { isWithin } from '../sources/patterns';
import { fileColumnOf, type Decision } from './decisions';

// Finds what an operator means by a program or a file. A typo must not pass for a decision.

export type Subject = Pick<Decision, 'subject' | 'column' | 'value'>;

/** Each decision is written into the table's rule, which its queries read. */
const MAX_FILES = 10_000;

type Table = Omit<PublishedTable, 'examples'>;

/** `rows` is a SELECT of all the table's rows. */
export async function findProgram(
  client: Queryable,
  table: Table,
  rows: string,
  value: string,
): Promise<Subject> {
  const column = table.features.embargo?.program;
  if (!column)
    throw invalid(`The embargo of ${publicName(table)} names no column for the program.`);
  const program = storedColumn(table, column);
  const { rows: alike } = await client.query<{ value: string }>(
    `SELECT DISTINCT ${program} AS value FROM (${rows}) AS known WHERE lower(${program}) = lower(trim($1))`,
    [value],
  );
  if (alike.some((one) => one.value === value)) return { subject: 'program', column, value };
  const advice = alike[0]
    ? ` Did you mean ${quoted(alike[0].value)}?`
    : ` A program that has yet to observe can get its day in the archive's file, under "decisions".`;
  throw invalid(
    `No row of ${publicName(table)} has the ${column} ${quoted(value)}.${advice} Nothing was changed.`,
  );
}

/** One file, or all that are in a folder. */
export async function findFiles(
  client: Queryable,
  table: Table,
  rows: string,
  written: string,
): Promise<Subject[]> {
  const column = fileColumnOf(table);
  if (!column)
    throw invalid(
      `${publicName(table)} has neither files nor a key of one column, by which to name a row.`,
    );
  const file = `${storedColumn(table, column)}::text`;
  const matching = async (condition: string, value: unknown, limit = 4): Promise<string[]> => {
    const found = await client.query<{ value: string }>(
      `SELECT DISTINCT ${file} AS value FROM (${rows}) AS known WHERE ${condition} ORDER BY 1 LIMIT ${limit}`,
      [value],
    );
    return found.rows.map((row) => row.value);
  };
  const spellings = valuesOfPath(table, written);
  const exact = await matching(`${file} = ANY ($1)`, spellings);
  const value =
    spellings.find((one) => exact.includes(one)) ?? (await unloadedFrame(table, written));
  if (value !== undefined) return [{ subject: 'file', column, value }];

  const folders = spellings
    .map((one) => `${one.replace(/\/+$/, '')}/`)
    .filter((one) => one !== '/');
  const inFolder = await matching(
    `EXISTS (SELECT FROM unnest($1::text[]) AS folder (start) WHERE starts_with(${file}, folder.start))`,
    folders,
    MAX_FILES + 1,
  );
  if (inFolder.length > MAX_FILES)
    throw invalid(
      `The folder ${written} has more than ${MAX_FILES} files. Decide on their programs instead.`,
    );
  if (inFolder.length > 0) return inFolder.map((one) => ({ subject: 'file', column, value: one }));

  const [only, ...others] = await matching(`right(${file}, length($1)) = $1`, `/${written}`);
  if (only !== undefined && others.length === 0) return [{ subject: 'file', column, value: only }];
  throw invalid(
    only === undefined
      ? `No row of ${publicName(table)} has the ${column} "${written}". Nothing was changed.`
      : `Several files are called "${written}", such as ${[only, ...others].join(', ')}. Give its path. Nothing was changed.`,
  );
}

/** The values that a row may have for a path, which may be one on this machine. */
export function valuesOfPath({ layout, features }: Table, written: string): string[] {
  const [root, path] = [layout?.pathsFrom ?? features.files?.root, resolve(written)];
  if (!root) return [written, path];
  const below = isWithin(root, path) ? relative(root, path) : undefined;
  return [
    written,
    `/${written}`,
    join(root, written),
    path,
    ...(below ? [below, `/${below}`, `./${below}`] : []),
  ];
}

/** A frame can be decided on before it is loaded, and also if it cannot be read. */
async function unloadedFrame(
  { origin, layout, features }: Table,
  written: string,
): Promise<string | undefined> {
  if (origin !== 'headers') return undefined;
  const root = layout?.pathsFrom ?? features.files?.root;
  for (const path of [resolve(root ?? '', written), resolve(written)]) {
    const isFile = (await stat(path).catch(() => undefined))?.isFile();
    if (isFile && (!root || isWithin(root, path)))
      return layout?.pathsFrom ? relative(layout.pathsFrom, path) : path;
  }
  return undefined;
}
