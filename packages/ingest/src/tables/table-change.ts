import { randomBytes } from 'node:crypto';
import { quoteIdentifier } from '@almagest/adql';
import { invalid, type Database, type PublishedTable, type TableName } from '@almagest/archive';
import {
  columnDefinitions,
  countPublicRows,
  dropHeldRows,
  findPublished,
  grantReadingOfTable,
  KEEP_ROWS_WHOLE,
  lockChanges,
  lockPublishing,
  registerTable,
  retireCopies,
  runBetweenQueries,
  storedName,
  unregisterTable,
  updateObscore,
} from '@almagest/archive/publishing';
import { DatabaseError, type PoolClient } from 'pg';
import { readDecisions, type Decision } from '../decisions/decisions';
import type { UnpublishedTable } from '../features/feature';
import { checkFeatures, indexFeatures } from '../features/features';
import type { TablePlan } from '../planning/plan';
import { arrangeRows } from './arrange-rows';
import { makeExamples } from './examples';
import { matchIndexes } from './indexes';
import { requireLoadedByAlmagest } from './load-mode';
import { putWithdrawnBack, takeWithdrawnOut } from './withdrawn-rows';
import type { WorkingTable } from './working-table';

/** Where a draft waits if its own schema is yet to be made. */
const WAITING_SCHEMA = 'almagest';

/** One transaction that changes one table. If it fails or is killed, nothing has changed. */
export class TableChange {
  private draft: TableName | undefined;
  private needsVacuum = false;
  private opened: WorkingTable | undefined;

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
    { isRehearsal = false } = {},
  ): Promise<Outcome> {
    try {
      const { outcome, change } = await database.transaction(async (client) => {
        await lockChanges(client, storedName(name));
        const existing = await findPublished(client, name);
        const made = new TableChange(client, database.reader.name, name, existing);
        const result = { outcome: await work(made), change: made };
        // An empty transaction is left to commit.
        if (isRehearsal) await client.query('ROLLBACK AND CHAIN');
        return result;
      });
      // Counts can go by an index only after this. It cannot run in a transaction, and if it fails,
      // PostgreSQL will do it later by itself.
      if (change.needsVacuum)
        await database.pool.query(`VACUUM ${storedName(name)}`).catch(() => undefined);
      return outcome;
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
    this.draft = {
      // Making the schema takes the lock on publishing, so that is left until the rows are in.
      schema: (await this.hasSchema()) ? this.name.schema : WAITING_SCHEMA,
      name: this.newDraftName(),
    };
    const draft = storedName(this.draft);
    await this.client.query(
      `CREATE TABLE ${draft} (${columnDefinitions(columns)}) ${KEEP_ROWS_WHOLE}`,
    );
    return draft;
  }

  async dropTable(onWait?: () => void): Promise<void> {
    await runBetweenQueries(this.client, `DROP TABLE IF EXISTS ${storedName(this.name)}`, onWait);
    if (this.existing?.heldIn) await dropHeldRows(this.client, this.existing.heldIn);
  }

  /** The table as it is, with its withdrawn rows. Those are taken out again when it is published. */
  async current(): Promise<WorkingTable> {
    const { existing } = this;
    requireLoadedByAlmagest(existing);
    if (!existing?.layout) throw invalid('The table was dropped a moment ago.');
    const table = { ...existing, layout: existing.layout, sqlName: storedName(existing) };
    return (this.opened ??= await putWithdrawnBack(this.client, table));
  }

  /** Makes a draft, or the changed table, the published one. */
  async publish(given: WorkingTable, onWait?: () => void): Promise<PublishedTable> {
    const { client } = this;
    const { sqlName } = given;
    const isDraft = sqlName !== storedName(this.name);
    const table =
      given.origin === 'adopted'
        ? await checkFeatures(given, given.choices ?? {}, { client, sqlName })
        : await this.settleRows(given, isDraft ? undefined : this.existing, onWait);
    const plan = { ...given, ...table };
    const published = { ...plan, examples: await makeExamples(client, sqlName, plan) };
    if (isDraft) await this.dropTable(onWait);
    await lockPublishing(this.client);
    if (this.draft) await this.takeOver(this.draft);
    await grantReadingOfTable(client, this.readerRole, plan);
    await registerTable(client, published);
    await updateObscore(client);
    return published;
  }

  /** The first half of publishing, which keeps no query waiting: withdrawn rows leave, and the features are checked. */
  async prepare(given: WorkingTable): Promise<{ table: UnpublishedTable; decisions: Decision[] }> {
    const { client } = this;
    const { sqlName, heldIn, choices = {} } = given;
    // This empties the store of withdrawn rows, which must not keep those of a table that is replaced.
    if (this.existing) await this.current();
    const files = choices.files ?? given.features.files;
    const decisions = await readDecisions(client, { ...given, features: { files } });
    const served = await takeWithdrawnOut(client, given, decisions);
    return { table: await checkFeatures(served, choices, { client, sqlName, heldIn }), decisions };
  }

  /** Has the rows stored and indexed as the table's features and decisions ask. A draft has no `before`. */
  private async settleRows(
    given: WorkingTable,
    before: PublishedTable | undefined,
    onWait?: () => void,
  ): Promise<UnpublishedTable> {
    const { client } = this;
    const { sqlName } = given;
    const { table: after, decisions } = await this.prepare(given);

    // Queries can go on while an index is built, unless the embargo has locked the table.
    const indexes = { plan: given, earlier: before?.layout };
    const isReindexed = before && (await matchIndexes(client, sqlName, indexes, onWait));
    const table = await arrangeRows(client, sqlName, { before, after, decisions }, onWait);
    const { heldIn } = table;
    this.needsVacuum = heldIn !== before?.heldIn;
    if (!before) await matchIndexes(client, sqlName, indexes);
    if (isReindexed && heldIn) await retireCopies(client, heldIn);
    if (!before || this.needsVacuum) await client.query(`ANALYZE ${sqlName}`);
    const publicRowCount = heldIn ? await countPublicRows(client, sqlName) : undefined;
    return indexFeatures({ ...table, publicRowCount }, { client, sqlName, heldIn });
  }

  async unpublish(): Promise<void> {
    await lockPublishing(this.client);
    await unregisterTable(this.client, this.name);
    await updateObscore(this.client);
  }

  /** The rest of this transaction, for the table under a new name. */
  under(renamed: PublishedTable): TableChange {
    const { schema, name } = renamed;
    return new TableChange(this.client, this.readerRole, { schema, name }, renamed);
  }

  /** Gives a stored table, such as a draft, this one's schema and name. */
  async takeOver(other: TableName): Promise<void> {
    const [schema, name] = [quoteIdentifier(this.name.schema), quoteIdentifier(this.name.name)];
    // The owner of a schema may lack the right to create one, which IF NOT EXISTS would ask for.
    if (!(await this.hasSchema())) await this.client.query(`CREATE SCHEMA ${schema}`);
    // In passing it has a name that no table has in either schema.
    const passing = this.newDraftName();
    await this.client.query(
      `ALTER TABLE ${storedName(other)} RENAME TO ${quoteIdentifier(passing)}`,
    );
    if (other.schema !== this.name.schema)
      await this.client.query(
        `ALTER TABLE ${storedName({ ...other, name: passing })} SET SCHEMA ${schema}`,
      );
    await this.client.query(
      `ALTER TABLE ${storedName({ ...this.name, name: passing })} RENAME TO ${name}`,
    );
  }

  private newDraftName(): string {
    return `${this.name.name.slice(0, 24)}_${randomBytes(4).toString('hex')}`;
  }

  private async hasSchema(): Promise<boolean> {
    const { rowCount } = await this.client.query('SELECT FROM pg_namespace WHERE nspname = $1', [
      this.name.schema,
    ]);
    return rowCount === 1;
  }
}
