import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import {
  ArchiveError,
  invalid,
  publicName,
  type Database,
  type PublishedTable,
} from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import {
  requireSameReading,
  withPositionOptions,
  type PositionOptions,
} from '../descriptor/position-options';
import { writeDescriptor } from '../descriptor/write-descriptor';
import { forFiles, forHeaders, notesOnOldRows } from '../planning/header-descriptor';
import { notesOnLostChoices } from '../planning/lost-choices';
import { notesOfPlan } from '../planning/plan';
import { toDescriptor } from '../planning/to-descriptor';
import { readRecipe, type Recipe } from '../recipes/recipe';
import { recipeToInherit } from '../revisions/inheritance';
import { planLoad } from '../revisions/plan-load';
import { reviseTable, type Revised } from '../revisions/revise-table';
import type { Revision, RowChange } from '../revisions/revision';
import {
  hasMetAll,
  NO_FRAMES,
  pathOfFrame,
  withRows,
  type ReadingEvents,
  type ReadRows,
  type RowSource,
} from '../revisions/row-source';
import { exists, isWithin, isWithinAny } from '../sources/patterns';
import { requireNoFormerName } from '../table-names';
import { chooseLoadMode, requireLoadedByAlmagest, type LoadFlags } from '../tables/load-mode';
import type { Progress } from '../tables/load-table';
import { notesOnIngest } from './notes';
import { originsOfAppend, originsOfLoad, originsOfUpdate } from './origins';

export interface IngestRequest
  extends Omit<RowSource, 'pathsFrom' | 'withdrawing' | 'mayLack'>, LoadFlags, PositionOptions {
  /** Set the columns that the files have, in the rows with their keys. */
  readonly update?: boolean | undefined;
}

export interface IngestEvents extends ReadingEvents {
  /** Called once the files are read. What it returns is told how the load goes on. */
  readonly progressFor: (rowCount: number | undefined) => Progress;
}

export interface IngestOutcome extends Revised {
  readonly kind: 'created' | 'appended' | 'updated' | 'unchanged';
  /** The FITS files that the table had as they are. */
  readonly unchanged: number;
}

/** Where the rows go. */
interface Target {
  readonly database: Database;
  readonly table: PublishedTable | undefined;
  readonly recipe: Recipe;
  readonly pathsFrom: string | undefined;
}

/** Turns files, or the headers of FITS files, into a published table or into more rows of one. */
export class Ingest {
  private readonly descriptor: Descriptor;

  constructor(
    private readonly request: IngestRequest,
    private readonly events: IngestEvents,
  ) {
    const stated = withPositionOptions(request.descriptor, request);
    this.descriptor = request.headers ? forHeaders(stated) : forFiles(stated);
  }

  /** What a load would decide, as a descriptor with the readers' notes on top. It needs no database. */
  preview(): Promise<string> {
    return withRows(
      { ...this.request, descriptor: this.descriptor },
      undefined,
      this.events,
      async (read) => {
        const { planned } = await this.plan(read, {});
        // Some faults show only while the rows are read.
        await finished(Readable.from(planned.rows()).resume());
        const lines = [...(read.source.notes ?? []), ...notesOfPlan(planned)].flatMap((note) =>
          note.split('\n'),
        );
        const comments = lines.map((line) => `# ${line.replace(/\s/g, ' ')}\n`);
        const { foreign_keys } = this.descriptor;
        return comments.join('') + writeDescriptor({ ...toDescriptor(planned.plan), foreign_keys });
      },
    );
  }

  async run(database: Database): Promise<IngestOutcome> {
    const { request, descriptor, events } = this;
    const { pool: client } = database;
    const table = await findPublished(client, request.name);
    if (!table && !request.replace)
      await requireNoFormerName(
        client,
        request.name,
        'To make a new table of that name, add --replace.',
      );
    const mode = request.update ? 'update' : chooseLoadMode(table, request);
    if (mode === 'update') requireUpdatable(table, request);
    const isAddedTo = mode !== 'create';
    if (table && isAddedTo && !request.headers) requireSameReading(table, request);
    const recipe = await readRecipe(client, table);
    const pathsFrom = this.pathsFrom(table, isAddedTo);

    const source = { ...request, descriptor, pathsFrom };
    const outcome = await withRows(source, { client, table, isAddedTo }, events, async (read) => {
      const target = { database, table, recipe, pathsFrom };
      if (mode === 'update') return this.update(target, read);
      return table && isAddedTo
        ? this.append({ ...target, table }, read)
        : this.create(target, read);
    });
    const notes = [
      ...outcome.notes,
      ...(table && outcome.kind === 'appended' ? notesOnOldRows(table) : []),
      ...notesOnIngest(request, descriptor, outcome, recipe),
    ];
    return { ...outcome, notes };
  }

  /** A table whose paths start from a folder keeps that, unless it is loaded anew from elsewhere. */
  private pathsFrom(table: PublishedTable | undefined, isAddedTo: boolean): string | undefined {
    const { headers, paths } = this.request;
    const folder = headers ? table?.layout?.pathsFrom : undefined;
    return folder && (isAddedTo || paths.every((path) => isWithin(folder, resolve(path))))
      ? folder
      : undefined;
  }

  private plan({ source }: ReadRows, kept: Descriptor): Promise<RowChange & { kind: 'load' }> {
    const { name, headers, keepNames, replace = false } = this.request;
    const origin = headers ? 'headers' : 'files';
    return planLoad(name, source, {
      descriptor: this.descriptor,
      kept,
      origin,
      keepNames,
      replace,
    });
  }

  private async create(target: Target, read: ReadRows): Promise<IngestOutcome> {
    const { request } = this;
    if (request.headers && read.source.rowCount === 0)
      throw invalid(read.source.notes?.[0] ?? NO_FRAMES);
    const rows = await this.plan(read, recipeToInherit(target.table, target.recipe).stated);
    const origins = await originsOfLoad(request);
    return this.revise(target, read, 'created', { rows, origins }).catch((error: unknown) => {
      // The table keeps its features, and they may need a column that is gone.
      const lost = notesOnLostChoices(target.table?.layout, rows.planned.plan.layout);
      if (error instanceof ArchiveError) error.message = [error.message, ...lost].join(' ');
      throw error;
    });
  }

  private async append(
    target: Target & { table: PublishedTable },
    read: ReadRows,
  ): Promise<IngestOutcome> {
    const { headers } = this.request;
    const mayHaveVanished = headers && !(await hasMetAll(target.database.pool, target.table, read));
    const isGone = mayHaveVanished ? this.isGone(target.pathsFrom) : undefined;
    const origins = await originsOfAppend(this.request);
    // The descriptor may have changed even though no file has.
    if (headers && read.source.rowCount === 0)
      return this.revise(target, read, 'unchanged', { rows: { kind: 'keep' }, isGone, origins });
    return this.revise(target, read, 'appended', {
      rows: { kind: 'add', source: read.source },
      isGone,
      origins,
    });
  }

  private async update(target: Target, read: ReadRows): Promise<IngestOutcome> {
    const updates = [{ path: this.request.paths.join(', '), source: read.source }];
    const origins = await originsOfUpdate(this.request);
    return this.revise(target, read, 'updated', { rows: { kind: 'keep' }, updates, origins });
  }

  private async revise(
    { database, pathsFrom }: Target,
    { source, unchanged }: ReadRows,
    kind: IngestOutcome['kind'],
    change: Omit<Revision, 'name' | 'descriptor'>,
  ): Promise<IngestOutcome> {
    const revision = { ...change, name: this.request.name, descriptor: this.descriptor, pathsFrom };
    const revised = await reviseTable(database, revision, this.events.progressFor(source.rowCount));
    const notes =
      kind === 'unchanged' ? [...(source.notes ?? []), ...revised.notes] : revised.notes;
    return { ...revised, notes, kind, unchanged };
  }

  /** A scan says nothing of the files outside its folders. */
  private isGone(pathsFrom: string | undefined): Revision['isGone'] {
    const scanned = new Set(this.request.paths.map((path) => resolve(path)));
    return async (value) => {
      const path = pathOfFrame(value, pathsFrom);
      return isWithinAny(scanned, path) && !(await exists(path));
    };
  }
}

function requireUpdatable(table: PublishedTable | undefined, { name }: IngestRequest): void {
  if (!table)
    throw new ArchiveError('not-found', `There is no table ${publicName(name)} to update.`);
  requireLoadedByAlmagest(table);
}
