import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { quoteIdentifier, spatialIndexExpression } from '@almagest/adql';
import { invalid, type Database, type PublishedTable, type TableName } from '@almagest/archive';
import {
  columnDefinitions,
  findPublished,
  grantReading,
  registerTable,
  storedName,
  unregisterTable,
  updateObscore,
} from '@almagest/archive/publishing';
import { DatabaseError, type PoolClient } from 'pg';
import { columnsNamed, storedColumns } from '../columns/look-up';
import { applyFeatures } from '../features/features';
import type { TablePlan } from '../planning/plan';
import { makeExamples } from './examples';

/** PostgreSQL would move parts of any row over 2 kB out of line, which slows wide tables down. */
const KEEP_ROWS_WHOLE = 'WITH (toast_tuple_target = 8160)';

export function spatialIndexOf(plan: Pick<TablePlan, 'columns' | 'layout'>): string | undefined {
  const [ra, dec] = columnsNamed(plan, plan.layout.position ?? []);
  return ra && dec && `gist (${spatialIndexExpression(ra.storedAs, dec.storedAs)})`;
}

/** One transaction that changes one table. If it fails or is killed, nothing has changed. */
export class TableChange {
  private constructor(
    readonly client: PoolClient,
    private readonly readerRole: string,
    readonly name: TableName,
    readonly existing: PublishedTable | undefined,
  ) {}

  static async make<Outcome>(
    database: Database,
    name: TableName,
    work: (change: TableChange) => Promise<Outcome>,
  ): Promise<Outcome> {
    try {
      return await database.transaction(async (client) => {
        await client.query('SELECT pg_advisory_xact_lock(hashtext($1))', [
          `almagest change ${storedName(name)}`,
        ]);
        return work(
          new TableChange(client, database.reader.name, name, await findPublished(client, name)),
        );
      });
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      const detail = error.detail ?? error.where;
      throw invalid(
        `PostgreSQL refused: ${error.message}${detail ? ` (${detail})` : ''}. Nothing was changed.`,
      );
    }
  }

  /** A new table under another name, so that the one which it replaces stays readable meanwhile. */
  async createDraft({ columns }: TablePlan): Promise<string> {
    const draft = storedName({
      ...this.name,
      name: `${this.name.name.slice(0, 24)}_${randomBytes(4).toString('hex')}`,
    });
    // The owner of a schema may lack the right to create one, which IF NOT EXISTS would ask for.
    const { rowCount } = await this.client.query('SELECT FROM pg_namespace WHERE nspname = $1', [
      this.name.schema,
    ]);
    if (rowCount === 0) {
      await this.lockPublishing();
      await this.client.query(`CREATE SCHEMA IF NOT EXISTS ${quoteIdentifier(this.name.schema)}`);
    }
    await this.client.query(
      `CREATE TABLE ${draft} (${columnDefinitions(columns)}) ${KEEP_ROWS_WHOLE}`,
    );
    return draft;
  }

  /** Creates every index of the plan except the primary key, which `addKey` adds. */
  async createIndexes(table: string, plan: TablePlan): Promise<void> {
    const definitions = [
      spatialIndexOf(plan),
      ...storedColumns(plan, plan.layout.btree).map((column) => `btree (${column})`),
      ...storedColumns(plan, plan.layout.trigram).map((column) => `gin (${column} gin_trgm_ops)`),
    ];
    for (const definition of definitions)
      if (definition) await this.client.query(`CREATE INDEX ON ${table} USING ${definition}`);
  }

  /** Runs a statement, and returns the error instead of failing if it has one of these codes. */
  async attempt(sql: string, codes: readonly string[]): Promise<DatabaseError | undefined> {
    try {
      await this.client.query(`SAVEPOINT attempt; ${sql}; RELEASE attempt`);
      return undefined;
    } catch (error) {
      if (!(error instanceof DatabaseError && codes.includes(error.code ?? ''))) throw error;
      await this.client.query('ROLLBACK TO attempt; RELEASE attempt');
      return error;
    }
  }

  /**
   * DROP must wait for the queries that are reading the table, and new queries would queue up behind
   * it. So it gives up after half a second, lets them through, and tries again.
   */
  async dropTable(onWait?: () => void): Promise<void> {
    const drop = `SET LOCAL lock_timeout = '500ms'; DROP TABLE IF EXISTS ${storedName(this.name)}; RESET lock_timeout`;
    while (await this.attempt(drop, ['55P03'])) {
      onWait?.();
      await sleep(1000);
    }
  }

  /** Makes `table` the published one: the draft of a new table, or the table itself. */
  async publish(
    table: string,
    given: TablePlan & Pick<PublishedTable, 'rowCount' | 'type'>,
    onWait?: () => void,
  ): Promise<PublishedTable> {
    const withFeatures = await applyFeatures(
      { ...given, features: this.existing?.features ?? {} },
      given.choices ?? {},
      { client: this.client, sqlName: table },
    );
    const plan = { ...given, ...withFeatures };
    const published = { ...plan, examples: await makeExamples(this.client, table, plan) };
    if (table !== storedName(this.name)) {
      await this.dropTable(onWait);
      await this.client.query(`ALTER TABLE ${table} RENAME TO ${quoteIdentifier(this.name.name)}`);
    }
    await this.lockPublishing();
    await grantReading(this.client, this.readerRole, plan);
    await registerTable(this.client, published);
    await updateObscore(this.client);
    return published;
  }

  async withdraw(): Promise<void> {
    await this.lockPublishing();
    await unregisterTable(this.client, this.name);
    await updateObscore(this.client);
  }

  /** Two transactions that create one schema, or change its rights, would fail each other. */
  private async lockPublishing(): Promise<void> {
    await this.client.query("SELECT pg_advisory_xact_lock(hashtext('almagest publish'))");
  }
}
