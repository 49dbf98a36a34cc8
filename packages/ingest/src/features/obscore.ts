import { AdqlError, translate, type Catalog } from '@almagest/adql';
import { DEFAULT_SCHEMA, invalid, publicName } from '@almagest/archive';
import {
  enclosed,
  expressionsOf,
  OBSCORE_COLUMNS,
  REQUIRED_OBSCORE_COLUMNS,
  translateMapping,
  type ObscoreMapping,
} from '@almagest/archive/publishing';
import { mappingOf, requiredText } from '../descriptor-values';
import type { Feature, StoredRows, UnpublishedTable } from './feature';

/** The table's rows also appear in `ivoa.obscore`, with ADQL that says how to fill each column. */
export const obscore: Feature<ObscoreMapping> = {
  label: 'ObsCore',
  summarize: ({ where }) => (where ? `where ${where}` : 'all rows'),

  schema() {
    const keys = ['where', ...OBSCORE_COLUMNS.map(({ name }) => name)];
    return mappingOf('obscore', requiredText('obscore'), keys).transform((entries) => {
      const { where, ...columns } = Object.fromEntries(entries);
      return { where, columns };
    });
  },

  toEntry: ({ where, columns }) => ({ where, ...columns }),
  check: surveyMapping,
};

/** Runs a mapping on every row, and adds to it what searches need to know of the values. */
async function surveyMapping(
  mapping: ObscoreMapping,
  table: UnpublishedTable,
  { client, sqlName }: StoredRows,
): Promise<ObscoreMapping> {
  const catalog: Catalog = {
    tables: [{ ...table, definition: () => `SELECT * FROM ${sqlName}` }],
    defaultSchema: DEFAULT_SCHEMA,
  };
  const expressions = expressionsOf(table, mapping, '');
  const missing = REQUIRED_OBSCORE_COLUMNS.find((name) => !expressions[name]);
  if (missing) throw invalid(`The obscore mapping needs ${missing}.`);
  const from = `FROM ${publicName(table)}`;
  for (const [name, expression] of Object.entries(mapping.columns))
    explaining(name, () => translate(`SELECT ${enclosed(expression)} ${from}`, catalog));
  if (mapping.where)
    explaining('where', () => translate(`SELECT 1 ${from} WHERE ${mapping.where ?? ''}`, catalog));
  const { sql, columns } = explaining('columns', () =>
    translateMapping(table, mapping, catalog, ''),
  );

  const column = (wanted: string): string =>
    OBSCORE_COLUMNS.find(({ name }) => name === wanted)?.storedAs ?? '';
  // Every value is worked out once, so a mapping that fails for some row is refused now.
  const { rows } = await client.query<{ widest: number | null; lacking: (string | null)[] }>(
    `SELECT max(coalesce(${column('s_fov')}, CASE WHEN ${column('s_region')} IS NOT NULL THEN 360 END)) AS widest,
       ARRAY[${REQUIRED_OBSCORE_COLUMNS.map((name) => `CASE WHEN count(${column(name)}) < count(*) THEN '${name}' END`).join(', ')}] AS lacking,
       max(pg_column_size(mapped.*))
     FROM (${sql} OFFSET 0) AS mapped`,
  );
  const lacking = rows[0]?.lacking.find(Boolean);
  if (lacking)
    throw invalid(
      `The obscore mapping leaves ${lacking} empty in some rows. Leave those out with "where". Nothing was changed.`,
    );
  return {
    where: mapping.where,
    columns: mapping.columns,
    unicode: OBSCORE_COLUMNS.filter((_, index) => columns[index]?.unicode).map(({ name }) => name),
    // The operator may add images with a wider field of view to their own table at any time.
    widestField: table.origin === 'adopted' ? undefined : Math.min(360, rows[0]?.widest ?? 0),
  };
}

function explaining<Result>(entry: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AdqlError)) throw error;
    const cause = error.message.replace(/ \(line \d+, column \d+\)/g, '');
    throw invalid(
      `In the obscore mapping, ${entry}: ${cause} Each entry is ADQL, so a constant text is written "'like this'".`,
    );
  }
}
