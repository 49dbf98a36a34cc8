import { formatName } from '@almagest/adql';
import type { Caller } from '../access/caller';
import type { Catalog } from '../access/catalog';
import { FOOTPRINT } from '../catalog/derivations';
import { defaultIdPrefix } from '../catalog/file-addresses';
import { findListed, publicName, type PublishedTable, type TableName } from '../catalog/metadata';
import { isMappedObscore } from '../catalog/obscore/columns';
import { hasFootprints } from '../catalog/obscore/mapping';
import type { Config } from '../config/config';
import { ArchiveError, invalid } from '../errors';
import type { QueryEngine } from '../query/query-engine';
import { readOutputFormat } from '../query/request';
import { searchTables } from '../query/table-search';
import type { UploadDeclaration } from '../query/uploads/declarations';
import type { Parts } from '../query/uploads/upload-set';
import { filesNamedBy, type ArchivedFile } from './archived-file';
import { listsOf, ownIdsOf, pathInId, probesFor, valuesFor, type FileTable } from './file-keys';
import { readPaths } from './selected-paths';

/** With more tables than this, DataLink first asks which of them know the IDs. */
const FEW_TABLES = 4;

/** The files that one table's rows name: by their paths, or in `ivoa.obscore` by their IDs. */
export interface FileCollection {
  readonly name: string;
  readonly column: string;
  /** The tables whose rows name them. */
  readonly tables: readonly PublishedTable[];
  /** By the values that were asked for. A hidden file is as absent as a missing one. */
  find(values: readonly string[], signal: AbortSignal): Promise<Map<string, ArchivedFile>>;
  /** Whether a row that the caller may see has the value, even if the archive lacks its file. */
  hasRow(value: string, signal: AbortSignal): Promise<boolean>;
}

/** ADQL that selects files, with the tables that were uploaded for it. */
export interface SelectionQuery {
  readonly query: string;
  readonly uploads: readonly UploadDeclaration[];
  readonly parts: Parts;
}

export interface SelectedPaths {
  readonly paths: readonly (string | null)[];
  /** What was assumed in reading the uploads. */
  readonly notes: readonly string[];
}

export interface SelectionLimits {
  readonly maxRows: number;
  /** Of all paths together. */
  readonly maxBytes: number;
  readonly signal: AbortSignal;
}

function withFiles(table: PublishedTable): FileTable[] {
  return table.features.files ? [{ ...table, source: table.features.files }] : [];
}

/** The files behind rows. A file is found only through a row that the caller's own query finds. */
export class Files {
  constructor(
    private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly engine: QueryEngine,
  ) {}

  async table(name: string, caller: Caller = { serviceUrl: '' }): Promise<FileTable> {
    const listed = findListed((await this.catalog.visibleTo(caller)).tables, name);
    const [table] = withFiles(listed);
    if (!table)
      throw new ArchiveError('not-found', `The table ${publicName(listed)} has no files.`);
    return table;
  }

  async collection(name: string, caller: Caller): Promise<FileCollection> {
    const { tables } = await this.catalog.visibleTo(caller);
    const listed = findListed(tables, name);
    if (isMappedObscore(listed))
      return {
        name: listed.name,
        column: 'obs_publisher_did',
        tables: tables.filter(({ features }) => features.obscore),
        find: async (ids, signal) => inTableFolders(await this.findByIds(ids, caller, signal)),
        hasRow: (id, signal) => this.hasRowWithId(id, caller, signal),
      };
    const table = await this.table(name, caller);
    return {
      name: table.name,
      column: table.source.column,
      tables: [table],
      find: (paths, signal) => this.find(table, paths, caller, signal),
      hasRow: (path, signal) => this.hasRow(table, [path], caller, signal),
    };
  }

  /** The paths that a caller's query gives. A query with other columns is refused before it runs. */
  selectPaths(
    { column }: FileCollection,
    { query, uploads, parts }: SelectionQuery,
    caller: Caller,
    { maxRows, maxBytes, signal }: SelectionLimits,
  ): Promise<SelectedPaths> {
    const request = { query, maxRows, uploads, namesAsIds: false, ...readOutputFormat('json') };
    const options = { caller, signal, parts, seconds: this.config.syncSeconds };
    return this.engine.run(request, options, async ({ fields, batches, uploadNotes }) => {
      if (fields.length > 1 || fields[0]?.type !== 'text')
        throw invalid(`The query must select the column ${column} alone.`);
      return { paths: await readPaths(batches, maxBytes), notes: uploadNotes };
    });
  }

  /** By the paths that were asked for. A hidden file is as absent as a missing one. */
  async find(
    table: FileTable,
    paths: readonly string[],
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<string, ArchivedFile>> {
    const column = formatName(table.source.column);
    const visible = await this.lookUp(table, column, valuesFor(paths, table), caller, signal);
    const values = paths.flatMap((path) => {
      const value = [...valuesFor([path], table)].find((spelling) => visible.has(spelling));
      return value === undefined ? [] : { path, value };
    });
    const files = await filesNamedBy(
      table,
      values.map(({ value }) => value),
      caller.serviceUrl,
      signal,
    );
    return new Map(
      values.flatMap(({ path, value }) => {
        const file = files.get(value);
        return file ? [[path, file]] : [];
      }),
    );
  }

  /** By DataLink's IDs: values of a file column, or of `obs_publisher_did`. */
  async findByIds(
    ids: readonly string[],
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<string, ArchivedFile>> {
    const found = new Map<string, ArchivedFile>();
    let open = ids;
    for await (const table of this.tablesFor(ids, caller, signal)) {
      const key = ownIdsOf(table);
      const mapped = key ? await this.lookUp(table, key, open, caller, signal) : undefined;
      const pathOf = (id: string): string => mapped?.get(id) ?? pathInId(table, id);
      const files = await this.find(table, open.map(pathOf), caller, signal);
      for (const id of open) {
        const file = files.get(pathOf(id));
        if (file) found.set(id, file);
      }
      open = open.filter((id) => !found.has(id));
      if (open.length === 0) break;
    }
    return found;
  }

  /** Whether a row that the caller may see has one of the paths, even if the archive lacks its file. */
  async hasRow(
    table: FileTable,
    paths: readonly string[],
    caller: Caller,
    signal: AbortSignal,
  ): Promise<boolean> {
    const column = formatName(table.source.column);
    return (await this.lookUp(table, column, valuesFor(paths, table), caller, signal)).size > 0;
  }

  /** The same for one of DataLink's IDs. */
  async hasRowWithId(id: string, caller: Caller, signal: AbortSignal): Promise<boolean> {
    for await (const table of this.tablesFor([id], caller, signal)) {
      const key = ownIdsOf(table);
      if (key && (await this.lookUp(table, key, [id], caller, signal)).size > 0) return true;
      if (await this.hasRow(table, [pathInId(table, id)], caller, signal)) return true;
    }
    return false;
  }

  /** Those of the files whose headers gave no outline on the sky. Only a table of headers records that. */
  async withoutFootprint(
    files: readonly ArchivedFile[],
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Set<ArchivedFile>> {
    const found = new Set<ArchivedFile>();
    for (const table of new Set(files.map((file) => file.table))) {
      if (!hasFootprints(table)) continue;
      const own = files.filter((file) => file.table === table);
      const column = formatName(table.source.column);
      for (const list of listsOf(own.map(({ value }) => value))) {
        const query = `SELECT ${column} FROM ${publicName(table)} WHERE ${column} IN (${list}) AND ${FOOTPRINT} IS NULL`;
        const values = new Set((await this.engine.read(query, caller, { signal })).rows.flat());
        for (const file of own) if (values.has(file.value)) found.add(file);
      }
    }
    return found;
  }

  /** The tables that may know these IDs. One that the first ID names comes first. */
  private async *tablesFor(
    ids: readonly string[],
    caller: Caller,
    signal: AbortSignal,
  ): AsyncGenerator<FileTable> {
    const all = (await this.catalog.visibleTo(caller)).tables.flatMap(withFiles);
    const named = all.find((table) => ids[0]?.startsWith(defaultIdPrefix(table)));
    if (named) yield named;
    const others = all.filter((table) => table !== named);
    const isShort = [...listsOf(valuesFor(ids))].length === 1;
    if (others.length <= FEW_TABLES || !isShort) return yield* others;
    const hits = searchTables(this.engine, probesFor(ids, others), caller, signal);
    for await (const { subject } of hits) yield subject;
  }

  /** The file column's value in the visible rows whose `key` is among the wanted ones. */
  private async lookUp(
    table: FileTable,
    key: string,
    wanted: Iterable<string>,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<string, string>> {
    const column = formatName(table.source.column);
    const values = new Map<string, string>();
    for (const list of listsOf(wanted)) {
      const query = `SELECT DISTINCT ${key}, ${column} FROM ${publicName(table)} WHERE ${key} IN (${list}) AND ${column} IS NOT NULL`;
      for (const [found, value] of (await this.engine.read(query, caller, { signal })).rows)
        values.set(String(found), String(value));
    }
    return values;
  }
}

/** Files of different tables may have the same path, so each goes into a folder named after its table. */
function inTableFolders(files: ReadonlyMap<string, ArchivedFile>): Map<string, ArchivedFile> {
  return new Map(
    [...files].map(([id, file]) => {
      const folder = folderOf(file.table);
      return [id, { ...file, folder, path: folder + file.path }];
    }),
  );
}

/** A table's name, made safe as the name of a folder, with its closing slash. */
export function folderOf(table: TableName): string {
  return `${publicName(table)
    .replaceAll('"', '')
    .replace(/[^\p{L}\d_.-]|^\./gu, '_')}/`;
}
