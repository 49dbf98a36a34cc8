import { randomBytes } from 'node:crypto';
import { quoteIdentifier, spatialIndexExpression } from '@almagest/adql';
import type { IncomingTable } from '@almagest/formats';
import { DatabaseError, type PoolClient } from 'pg';
import { publicName } from '../catalog/metadata';
import { isPublished, registerTable } from '../catalog/registration';
import { columnDefinitions, copyIn } from '../database/copy-in';
import type { Database } from '../database/database';
import { grantReading } from '../database/reader-role';
import { ArchiveError, invalid } from '../errors';
import { makeExamples } from './examples';
import type { TablePlan } from './plan';

/** PostgreSQL would move parts of any row over 2 kB out of line, which slows wide tables down. */
const KEEP_ROWS_WHOLE = 'WITH (toast_tuple_target = 8160)';

export interface LoadOptions {
  readonly replace?: boolean | undefined;
  readonly onRows?: (count: number) => void;
  readonly onIndexing?: () => void;
}

/**
 * Loads, indexes and publishes a table in one transaction, and gives its number of rows. It is
 * built under another name, so that a table which it replaces stays readable until the end.
 */
export async function loadTable(
  database: Database,
  plan: TablePlan,
  source: IncomingTable,
  options: LoadOptions = {},
): Promise<number> {
  const schema = quoteIdentifier(plan.schema);
  const target = `${schema}.${quoteIdentifier(plan.name)}`;
  const draft = `${schema}.${quoteIdentifier(`${plan.name.slice(0, 24)}_${randomBytes(4).toString('hex')}`)}`;

  const load = async (client: PoolClient): Promise<number> => {
    await client.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`almagest load ${target}`]);
    await requireVacancy(client, plan, target, options.replace ?? false);
    await client.query(
      `CREATE SCHEMA IF NOT EXISTS ${schema}; CREATE TABLE ${draft} (${columnDefinitions(plan.columns)}) ${KEEP_ROWS_WHOLE}`,
    );
    const rowCount = await copyIn(client, draft, source.rows(), options.onRows);
    options.onIndexing?.();
    for (const index of indexDefinitions(plan))
      await client.query(`CREATE INDEX ON ${draft} USING ${index}`);
    await client.query(`ANALYZE ${draft}`);
    const examples = await makeExamples(client, draft, plan);

    // Two loads that change one schema's rights at once would fail each other.
    await client.query("SELECT pg_advisory_xact_lock(hashtext('almagest publish'))");
    await client.query(
      `DROP TABLE IF EXISTS ${target}; ALTER TABLE ${draft} RENAME TO ${quoteIdentifier(plan.name)}`,
    );
    await grantReading(client, database.reader.name, plan);
    await registerTable(client, { ...plan, type: 'table', rowCount, examples });
    return rowCount;
  };
  return database.transaction(load).catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error;
    throw invalid(
      `PostgreSQL refused the table: ${error.message}${error.where ? ` (${error.where})` : ''}. Nothing was changed.`,
    );
  });
}

async function requireVacancy(
  client: PoolClient,
  plan: TablePlan,
  target: string,
  replace: boolean,
): Promise<void> {
  if (await isPublished(client, plan)) {
    if (replace) return;
    throw new ArchiveError(
      'conflict',
      `The table ${publicName(plan)} exists already. To load it anew, add --replace.`,
    );
  }
  const { rows } = await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [target]);
  if (rows.length > 0)
    throw new ArchiveError(
      'conflict',
      `The database has a table ${target} that Almagest did not load. Choose another name.`,
    );
}

function indexDefinitions({ position, indexes, columns }: TablePlan): string[] {
  const spatial = position
    ? [`gist (${spatialIndexExpression(position.ra.storedAs, position.dec.storedAs)})`]
    : [];
  const others = indexes.map(({ kind, column }) => {
    const name = quoteIdentifier(
      columns.find((candidate) => candidate.name === column)?.storedAs ?? column,
    );
    return kind === 'trigram' ? `gin (${name} gin_trgm_ops)` : `btree (${name})`;
  });
  return [...spatial, ...others];
}
