import { quoteIdentifier } from '@almagest/adql';
import { invalid, publicName, quoted } from '@almagest/archive';
import { enclosed, type Embargo } from '@almagest/archive/publishing';
import { findColumn } from '../columns/look-up';
import { translateForRow, withoutQuoted } from '../columns/row-expression';
import { Misstatement } from '../yaml/misstatement';
import { requiredText, section } from '../yaml/values';
import {
  NUMBER,
  requireColumn,
  TEXT,
  TIME,
  type Feature,
  type StoredRows,
  type UnpublishedTable,
} from './feature';

/** Each row is hidden for some months after its date, except from the members of its program. */
export const embargo: Feature<Embargo> = {
  label: 'Embargo',
  summarize: ({ date, months, program, public: condition }) =>
    `${date} + ${months} months${program ? `, except for ${program}` : ''}${condition ? `; public at once where ${condition}` : ''}`,

  schema() {
    const entry = requiredText('embargo');
    return section('embargo', {
      date: entry.describe('The column from which the period counts.'),
      months: entry.describe('The period: a number, or a column.'),
      program: entry.optional().describe('The column of the program whose members see a row.'),
      public: entry.optional().describe('An ADQL condition for rows that are public at once.'),
    }).describe('A proprietary period for each row.');
  },

  toEntry: ({ date, months, program, public: condition }) => ({
    date,
    months,
    program,
    public: condition,
  }),

  async check(stated, table, rows) {
    const checked = checkedEmbargo(stated, table);
    if (table.origin === 'adopted') await requireGuardable(checked, table, rows);
    return checked;
  },
};

/** The embargo with the exact names of its columns, and without the rule that it had. */
export function checkedEmbargo(
  { date, months, program, public: condition }: Embargo,
  table: UnpublishedTable,
): Embargo {
  if (condition) publicCondition(condition, table);
  return {
    date: requireColumn(table, 'embargo', date, TIME),
    months: periodIn(table, months),
    program: program && requireColumn(table, 'embargo', program, TEXT),
    public: condition,
  };
}

/** A column may be called 18, and then it is meant. */
function periodIn(table: UnpublishedTable, months: Embargo['months']): Embargo['months'] {
  if (typeof months === 'number') return months;
  if (findColumn(table, months) || !/^[-+.\d]/.test(months))
    return requireColumn(table, 'embargo', months, NUMBER);
  if (/^\d{1,4}(\.\d+)?$/.test(months)) return Number(months);
  throw new Misstatement(
    `The months of an embargo must be a column, or a number from 0 to 9999 without a unit, and not ${quoted(months)}.`,
    ['months'],
  );
}

/** A SELECT that is 1 if the row `loaded_row` meets the condition, and the columns that it reads. */
export function publicCondition(
  condition: string,
  table: Pick<UnpublishedTable, 'schema' | 'name' | 'columns'>,
): { sql: string; columns: string[] } {
  const refuse = (cause: string): Error =>
    new Misstatement(`In the embargo's condition for public rows: ${cause}`, ['public']);
  if (/\b(rand|current_date|current_timestamp|sysdate)\b/i.test(withoutQuoted(condition)))
    throw refuse('It must give the same answer every day.');
  const { sql } = translateForRow(`CASE WHEN ${enclosed(condition)} THEN 1 END`, table, refuse);
  const read = table.columns.filter(({ storedAs }) =>
    sql.includes(`.${quoteIdentifier(storedAs)}`),
  );
  return { sql, columns: read.map(({ name }) => name) };
}

/**
 * The condition that hides rows must run before any of a user's conditions. PostgreSQL runs it
 * first only if it reads the columns of a real table directly: no view, and no cast.
 */
async function requireGuardable(
  { program, public: condition }: Embargo,
  table: UnpublishedTable,
  { client, sqlName }: StoredRows,
): Promise<void> {
  if (condition)
    throw new Misstatement(
      'The embargo of a table of your own cannot have a condition. Give those rows a period of 0 months.',
      ['public'],
    );
  const { rows } = await client.query<{ isLocal: boolean; isText: boolean | null }>(
    `SELECT NOT EXISTS (SELECT FROM pg_class WHERE relkind NOT IN ('r', 'p', 'm')
         AND (oid = $1::regclass OR oid IN (SELECT relid FROM pg_partition_tree($1::regclass)))) AS "isLocal",
       (SELECT atttypid IN ('text'::regtype, 'varchar'::regtype) FROM pg_attribute
         WHERE attrelid = $1::regclass AND attname = $2) AS "isText"`,
    [sqlName, program],
  );
  if (!rows[0]?.isLocal)
    throw invalid(
      "An embargo needs a table or a materialized view: in a view or a foreign table, a query's conditions could reach hidden rows.",
    );
  if (rows[0].isText === false)
    throw invalid(`The program column of ${publicName(table)} must be text or varchar.`);
}
