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
import type { Descriptor } from './descriptor/descriptor';
import {
  requireSameReading,
  withPositionOptions,
  type PositionOptions,
} from './descriptor/position-options';
import { writeDescriptor } from './descriptor/write-descriptor';
import { notesOnIngest } from './ingest-notes';
import { forFiles, forHeaders, notesOnOldRows } from './planning/header-descriptor';
import { notesOnLostChoices } from './planning/lost-choices';
import { notesOfPlan } from './planning/plan';
import { toDescriptor } from './planning/to-descriptor';
import { fingerprint, withMoreFiles, type LoadedFiles } from './recipes/loaded-files';
import { readRecipe, type Recipe } from './recipes/recipe';
import {
  hasMetAll,
  NO_FRAMES,
  pathOfFrame,
  withRows,
  type ReadingEvents,
  type ReadRows,
  type RowSource,
} from './row-source';
import { exists, isWithin, isWithinAny } from './sources/patterns';
import { requireNoFormerName } from './table-names';
import { chooseLoadMode, requireLoadedByAlmagest, type LoadFlags } from './tables/load-mode';
import type { Progress } from './tables/load-table';
import { planLoad } from './tables/plan-load';
import { reviseTable, type Revised } from './tables/revise-table';
import type { Revision, RowChange } from './tables/revision';

export interface IngestRequest
  extends Omit<RowSource, 'pathsFrom' | 'withdrawing'>, LoadFlags, PositionOptions {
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

    const outcome = await withRows(
      { ...request, descriptor, pathsFrom },
      { client, table, isAddedTo },
      events,
      async (read) => {
        const base = { name: request.name, descriptor, pathsFrom, rows: { kind: 'keep' } } as const;
        const revise = async (
          kind: IngestOutcome['kind'],
          revision: Revision,
        ): Promise<IngestOutcome> => ({
          ...(await reviseTable(database, revision, events.progressFor(read.source.rowCount))),
          kind,
          unchanged: read.unchanged,
        });
        const files = await this.loadedFiles();
        if (mode === 'update')
          return revise('updated', {
            ...base,
            updates: [{ path: request.paths.join(', '), source: read.source }],
            origins: ({ updates }) => ({ updates: withMoreFiles(updates, files) }),
          });
        if (!table || mode === 'create')
          return this.create(read, table, recipe, (rows) =>
            revise('created', { ...base, rows, origins: () => this.firstOrigins(files) }),
          );
        // The descriptor may have changed even though no file has.
        const isUnchanged = request.headers && read.source.rowCount === 0;
        const mayHaveVanished = request.headers && !(await hasMetAll(client, table, read));
        return revise(isUnchanged ? 'unchanged' : 'appended', {
          ...base,
          ...(!isUnchanged && { rows: { kind: 'add', source: read.source } }),
          isGone: mayHaveVanished ? this.isGone(pathsFrom) : undefined,
          origins: ({ source }) => ({ source: this.withAppended(source, files) }),
        });
      },
    );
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

  private async create(
    read: ReadRows,
    existing: PublishedTable | undefined,
    recipe: Recipe,
    load: (rows: RowChange) => Promise<IngestOutcome>,
  ): Promise<IngestOutcome> {
    if (this.request.headers && read.source.rowCount === 0)
      throw invalid(read.source.notes?.[0] ?? NO_FRAMES);
    const rows = await this.plan(read, recipe.stated);
    return load(rows).catch((error: unknown) => {
      // The table keeps its features, and they may need a column that is gone.
      const lost = notesOnLostChoices(existing?.layout, rows.planned.plan.layout);
      if (error instanceof ArchiveError) error.message = [error.message, ...lost].join(' ');
      throw error;
    });
  }

  /** A scan says nothing of the files outside its folders. */
  private isGone(pathsFrom: string | undefined): Revision['isGone'] {
    const scanned = new Set(this.request.paths.map((path) => resolve(path)));
    return async (value) => {
      const path = pathOfFrame(value, pathsFrom);
      return isWithinAny(scanned, path) && !(await exists(path));
    };
  }

  private async loadedFiles(): Promise<LoadedFiles> {
    const { paths, headers, reading } = this.request;
    const files = headers ? [] : await fingerprint(paths, reading);
    return {
      patterns: paths.map((path) => resolve(path)),
      files: files.map((file) => ({ ...file, isByHand: true })),
    };
  }

  private firstOrigins(files: LoadedFiles): Pick<Recipe, 'source' | 'updates'> {
    const { headers, keepNames, reading } = this.request;
    const readme = reading.readme && resolve(reading.readme);
    return {
      source: { ...files, headers, keepNames, reading: { ...reading, readme } },
      updates: undefined,
    };
  }

  private withAppended(source: Recipe['source'], files: LoadedFiles): Recipe['source'] {
    // Rows from a table file are no source of a table of headers.
    if (!source || Boolean(source.headers) !== Boolean(this.request.headers)) return source;
    const known = new Set(source.headers ? source.patterns : []);
    const patterns = files.patterns.filter((path) => !isWithinAny(known, path));
    return { ...source, ...withMoreFiles(source, { ...files, patterns }) };
  }
}

function requireUpdatable(table: PublishedTable | undefined, { name }: IngestRequest): void {
  if (!table)
    throw new ArchiveError('not-found', `There is no table ${publicName(name)} to update.`);
  requireLoadedByAlmagest(table);
}
