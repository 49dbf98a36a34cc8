import { AdqlError, translate } from '@almagest/adql';
import { invalid, publicName } from '@almagest/archive';
import {
  allRowsOf,
  catalogOf,
  enclosed,
  expressionsOf,
  measureFields,
  OBSCORE_COLUMNS,
  REQUIRED_OBSCORE_COLUMNS,
  storedObscoreColumn,
  translateMapping,
  type ObscoreMapping,
} from '@almagest/archive/publishing';
import { Misstatement } from '../yaml/misstatement';
import { mappingOf, requiredText } from '../yaml/values';
import type { Feature, StoredRows, UnpublishedTable } from './feature';

/** The table's rows also appear in `ivoa.obscore`, with ADQL that says how to fill each column. */
export const obscore: Feature<ObscoreMapping> = {
  label: 'ObsCore',
  summarize: ({ where }) => (where ? `where ${where}` : 'all rows'),

  schema() {
    const keys = ['where', ...OBSCORE_COLUMNS.map(({ name }) => name)];
    return mappingOf('obscore', requiredText('obscore'), keys)
      .transform((entries) => {
        const { where, ...columns } = Object.fromEntries(entries);
        return { where, columns };
      })
      .describe(
        'ADQL for the columns of ivoa.obscore. A constant text is written "\'like this\'".',
      );
  },

  toEntry: ({ where, columns }) => ({ where, ...columns }),
  check: surveyMapping,

  // An operator's own table gets no widest field, since they may add wider images to it at any time.
  async index(mapping, table, { client, sqlName }) {
    const widestField = await measureFields(client, table, mapping, sqlName);
    return { ...table, features: { ...table.features, obscore: { ...mapping, widestField } } };
  },
};

/** Runs a mapping on every row, and adds to it which of its columns hold Unicode. */
async function surveyMapping(
  mapping: ObscoreMapping,
  table: UnpublishedTable,
  { client, sqlName, heldIn }: StoredRows,
): Promise<ObscoreMapping> {
  const catalog = catalogOf(table, allRowsOf(sqlName, heldIn));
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

  // Every value is worked out once, so a mapping that fails for some row is refused now.
  const { rows } = await client.query<{ lacking: (string | null)[] }>(
    `SELECT ARRAY[${REQUIRED_OBSCORE_COLUMNS.map((name) => `CASE WHEN count(${storedObscoreColumn(name)}) < count(*) THEN '${name}' END`).join(', ')}] AS lacking,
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
  };
}

function explaining<Result>(entry: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AdqlError)) throw error;
    const cause = error.message.replace(/ \(line \d+, column \d+\)/g, '');
    throw new Misstatement(
      `In the obscore mapping, ${entry}: ${cause} Each entry is ADQL, so a constant text is written "'like this'".`,
      [entry],
    );
  }
}
