import { dirname, resolve } from 'node:path';
import {
  ArchiveError,
  publicName,
  type Database,
  type ForeignKey,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import {
  findNamed,
  findPublished,
  lockPublishing,
  readMetadata,
  writeSite,
} from '@almagest/archive/publishing';
import { counted } from '../counted';
import { readYamlText } from '../descriptor/read-descriptor';
import { describeDifference } from '../recipes/differences';
import { writeRecipe } from '../recipes/recipe';
import { notesOnProducts } from '../revisions/product-notes';
import { reviseTable } from '../revisions/revise-table';
import { underName } from '../revisions/revision';
import { notesOnMissingFiles } from '../revisions/vanished-files';
import type { ReadingEvents } from '../revisions/row-source';
import { adopt } from '../tables/adopt-table';
import { dropTable } from '../tables/drop-table';
import { describeKeys, writeForeignKeys } from '../tables/foreign-keys';
import type { Progress } from '../tables/load-table';
import { renameTable } from '../tables/rename-table';
import { YamlFile } from '../yaml/yaml-file';
import { mistakeOf, planArchive, type ArchivePlan, type PlannedEntry } from './archive-plan';
import { notesOnLooseRows } from './loose-rows';
import { OpenSources } from './open-sources';
import { describeDone, describeIdle, type Report } from './reports';
import { archiveSchema, type ArchiveEntries } from './schema';
import type { TableStep } from './table-step';

export interface ApplyOptions {
  /** Report what would change, and change nothing. */
  readonly dryRun: boolean;
  /** Drop the tables that the file lacks, and the rows whose files are gone. */
  readonly prune: boolean;
  /** Who counts as having made the file's decisions that name nobody. */
  readonly operator: string;
}

export interface ApplyEvents extends ReadingEvents {
  readonly progressFor: (table: string, rowCount: number | undefined) => Progress;
  readonly onReport: (report: Report) => void;
}

export interface ArchiveFile {
  readonly yaml: YamlFile;
  readonly entries: ArchiveEntries;
}

interface Taken extends Pick<Report, 'changes' | 'notes'> {
  readonly isFailed?: boolean;
}

/** It needs no database, and throws for each mistake in the file's form. */
export async function readArchiveFile(path: string): Promise<ArchiveFile> {
  const yaml = new YamlFile(path, await readYamlText(path));
  const entries = yaml.read(archiveSchema(dirname(path)));
  // A file that was cut off while it was being written must not prune the whole archive.
  if (!entries.site && !entries.tables)
    throw yaml.refusal([{ message: 'The file has neither site nor tables.', trail: [] }]);
  return { yaml, entries };
}

/** Makes the archive match its file. All of the file is checked first, and then each table changes in a transaction of its own. */
export class Apply {
  constructor(
    private readonly database: Database,
    private readonly file: ArchiveFile,
    private readonly options: ApplyOptions,
    private readonly events: ApplyEvents,
  ) {}

  async run(): Promise<void> {
    const { database, file, options, events } = this;
    const [lock, sources] = [await database.pool.connect(), new OpenSources()];
    try {
      const isAlone =
        options.dryRun ||
        (await lock.query("SELECT WHERE pg_try_advisory_lock(hashtext('almagest apply'))"))
          .rowCount;
      if (!isAlone)
        throw new ArchiveError(
          'conflict',
          'Another apply is running. Try again when it has ended.',
        );
      const metadata = await readMetadata(database.pool);
      const context = { ...options, database, path: resolve(file.yaml.path), sources, events };
      await this.follow(
        await planArchive(file.yaml, file.entries, metadata, context),
        metadata.keys,
      );
    } finally {
      // The lock ends with the connection.
      lock.release(true);
      await sources.close();
    }
  }

  private async follow(plan: ArchivePlan, earlierKeys: readonly ForeignKey[]): Promise<void> {
    const { database, options, events } = this;
    if (plan.site) {
      if (!options.dryRun) await writeSite(database.pool, plan.site.site, plan.site.logo);
      events.onReport({
        subject: 'site',
        state: 'changed',
        changes: plan.site.differences,
        notes: [],
      });
    }
    // A key can refer to a table that comes later in the file.
    const pending: [TableName, readonly ForeignKey[]][] = [];
    const changed: string[] = [];
    for (const planned of plan.entries) {
      const { name, existing, step } = planned;
      const keys = plan.keys.get(name);
      const own = earlierKeys.filter(
        ({ fromTable }) => existing && fromTable === publicName(existing),
      );
      const ofKeys =
        keys && describeDifference('foreign keys', describeKeys(own), describeKeys(keys));
      const { changes, notes, isFailed } = await this.take(planned).catch((error: unknown) =>
        this.failure(name, error),
      );
      if (ofKeys && 'table' in step && !isFailed) pending.push([step.table, keys]);
      const all = ofKeys && !isFailed ? [...changes, ofKeys] : changes;
      const state = isFailed
        ? 'failed'
        : all.length === 0
          ? 'unchanged'
          : existing
            ? 'changed'
            : 'new';
      if (state === 'new' || state === 'changed') changed.push(name);
      events.onReport({ subject: name, state, changes: all, notes });
    }
    if (!options.dryRun) for (const [table, keys] of pending) await this.writeKeys(table, keys);
    for (const table of plan.unlisted) events.onReport(await this.pruneTable(table));
    const done = options.dryRun ? [] : changed;
    const checks = {
      'foreign keys': await notesOnLooseRows(database.pool, done),
      products: [...plan.notesOnProducts, ...(await notesOnProducts(database.pool, done))],
    };
    for (const [subject, notes] of Object.entries(checks))
      if (notes.length > 0) events.onReport({ subject, state: 'checked', changes: [], notes });
  }

  private async take({ name, step }: PlannedEntry): Promise<Taken> {
    const { database, options } = this;
    switch (step.kind) {
      case 'wait':
        return {
          changes: [],
          notes: ['Its source has no files yet. The table is made when it has.'],
        };
      case 'fault':
        return { changes: [], notes: [step.message], isFailed: true };
      case 'adopt': {
        const changes = step.isNew
          ? [`your own table, ${counted(step.table.columns.length, 'column')}`]
          : step.differences;
        if (options.dryRun) return { changes, notes: [] };
        if (changes.length > 0)
          return { changes, notes: (await adopt(database, step.adoption)).notes };
        await writeRecipe(database.pool, step.table, step.adoption.recipe);
        return { changes, notes: [] };
      }
      case 'revise': {
        const { changes, notes } = await this.revise(name, step);
        // After a dry run, the table has the rows that were to change.
        const table =
          options.dryRun && !step.isIdle
            ? undefined
            : await findPublished(database.pool, step.table);
        return { changes, notes: [...notes, ...(await notesOnMissingFiles(database, table))] };
      }
    }
  }

  private async revise(name: string, step: TableStep): Promise<Taken> {
    const { database, events } = this;
    const { dryRun } = this.options;
    const { renamedFrom, revision } = step;
    const { rows } = revision;
    const progress = events.progressFor(
      name,
      rows.kind === 'keep' ? undefined : rows.source.rowCount,
    );
    if (renamedFrom && !dryRun) await renameTable(database, renamedFrom, revision.name, progress);
    if (step.isIdle) {
      if (!dryRun) await writeRecipe(database.pool, revision.name, step.recipe);
      return describeIdle(step);
    }
    const made = dryRun && renamedFrom ? underName(revision, renamedFrom) : revision;
    return describeDone(step, await reviseTable(database, made, progress, { isRehearsal: dryRun }));
  }

  private failure(name: string, error: unknown): Taken {
    return {
      changes: [],
      notes: [this.file.yaml.describe(mistakeOf(error, ['tables', name]))],
      isFailed: true,
    };
  }

  private writeKeys(table: TableName, keys: readonly ForeignKey[]): Promise<void> {
    return this.database.transaction(async (client) => {
      await lockPublishing(client);
      // A table that is referred to may have failed to load. The next apply tries again.
      const { tables } = await readMetadata(client);
      await writeForeignKeys(
        client,
        table,
        keys.filter(({ targetTable }) => findNamed(tables, targetTable)),
      );
    });
  }

  private async pruneTable(table: PublishedTable): Promise<Report> {
    const { dryRun, prune } = this.options;
    const subject = publicName(table);
    if (!prune)
      return {
        subject,
        state: 'unchanged',
        changes: [],
        notes: ['It is not in the file. --prune drops it.'],
      };
    const what =
      table.origin === 'adopted'
        ? 'it stays in your database'
        : counted(table.rowCount ?? 0, 'row');
    try {
      if (!dryRun)
        await dropTable(this.database, table, this.events.progressFor(subject, undefined));
      return { subject, state: 'dropped', changes: [what], notes: [] };
    } catch (error) {
      return { subject, state: 'failed', changes: [], notes: [mistakeOf(error, []).message] };
    }
  }
}
