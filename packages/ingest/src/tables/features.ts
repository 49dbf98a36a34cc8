import { stat } from 'node:fs/promises';
import { invalid, publicName, quoted, type PublishedTable } from '@almagest/archive';
import type { Embargo, FileSource, Queryable, TableFeatures } from '@almagest/archive/publishing';
import type { FieldType } from '@almagest/formats';
import type { FeatureChoices } from '../descriptor/feature-choices';
import { surveyMapping } from './obscore-survey';

type Described = Omit<PublishedTable, 'examples' | 'features'>;

const NUMBERS: readonly FieldType[] = ['short', 'int', 'long', 'float', 'double'];

/**
 * The features of a table whose rows are in `stored`. What the descriptor leaves out is taken
 * over, so that loading a table again never lifts its embargo by oversight.
 */
export async function settleFeatures(
  client: Queryable,
  table: Described,
  stored: string,
  stated: FeatureChoices,
  earlier: TableFeatures,
): Promise<TableFeatures> {
  const { files = earlier.files, embargo = earlier.embargo, obscore = earlier.obscore } = stated;
  if (stated.files) await requireFolder(stated.files.root);
  const features = {
    files: files ? checkFiles(table, files) : undefined,
    embargo: embargo ? checkEmbargo(table, embargo) : undefined,
  };
  if (features.embargo) await requireGuardable(client, table, stored, features.embargo);
  return {
    ...features,
    obscore: obscore
      ? await surveyMapping(client, { ...table, features }, stored, obscore)
      : undefined,
  };
}

function checkFiles(table: Described, { column, root }: FileSource): FileSource {
  return { column: typedColumn(table, column, ['text'], 'files', 'text'), root };
}

function checkEmbargo(table: Described, { date, months, program }: Embargo): Embargo {
  return {
    date: typedColumn(table, date, ['date', 'timestamp'], 'embargo', 'a date or timestamp'),
    months: typedColumn(table, months, NUMBERS, 'embargo', 'a number'),
    program: program && typedColumn(table, program, ['text'], 'embargo', 'text'),
  };
}

function typedColumn(
  table: Described,
  name: string,
  types: readonly FieldType[],
  service: string,
  wanted: string,
): string {
  const column =
    table.columns.find((candidate) => candidate.name === name) ??
    table.columns.find((candidate) => candidate.name.toLowerCase() === name);
  if (column && types.includes(column.type)) return column.name;
  const cause = column
    ? `which must be ${wanted} and is ${column.type}. A descriptor can set its type`
    : `which the table does not have. To do without, write "${service}: none" in a descriptor`;
  throw invalid(
    `For its ${service}, ${publicName(table)} needs the column ${quoted(name)}, ${cause}.`,
  );
}

async function requireFolder(root: string): Promise<void> {
  if (!(await stat(root).catch(() => undefined))?.isDirectory())
    throw invalid(`The root of the files, ${root}, is not a folder.`);
}

/** The guard comes first only if it reads stored columns as they are. */
async function requireGuardable(
  client: Queryable,
  table: Described,
  stored: string,
  { program }: Embargo,
): Promise<void> {
  const { rows } = await client.query<{ isLocal: boolean; isText: boolean | null }>(
    `SELECT NOT EXISTS (SELECT FROM pg_class WHERE relkind NOT IN ('r', 'p', 'm')
         AND (oid = $1::regclass OR oid IN (SELECT relid FROM pg_partition_tree($1::regclass)))) AS "isLocal",
       (SELECT atttypid IN ('text'::regtype, 'varchar'::regtype) FROM pg_attribute
         WHERE attrelid = $1::regclass AND attname = $2) AS "isText"`,
    [stored, program],
  );
  if (!rows[0]?.isLocal)
    throw invalid(
      "An embargo needs a table or a materialized view: in a view or a foreign table, a query's conditions could reach hidden rows.",
    );
  if (rows[0].isText === false)
    throw invalid(`The program column of ${publicName(table)} must be text or varchar.`);
}
