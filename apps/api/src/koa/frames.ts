import { formatName } from '@almagest/adql';
import {
  adqlText,
  ArchiveError,
  Associations,
  Catalog,
  DEFAULT_SCHEMA,
  Files,
  publicName,
  QueryEngine,
  quoted,
  type ArchivedFile,
  type Caller,
  type FileTable,
  type Related,
  type Wanted,
} from '@almagest/archive';
import { Injectable } from '@nestjs/common';
import { lackingFile, noSuchFile } from '../files/absent-files';
import { columnNamed, instrumentOf } from './instruments';
import type { FrameName } from './requests';

/** KOA's ids are unique, but nothing makes a table's so. */
const MAX_ROWS_OF_AN_ID = 20;

/** Who looks, and until when. */
export interface Search {
  readonly caller: Caller;
  readonly signal: AbortSignal;
}

/** A frame's row with what belongs to it. The frame's own file need not exist. */
export interface Frame extends Related {
  readonly koaid: string;
  readonly table: FileTable;
  readonly filehand: string;
}

/** Finds rows by what PyKOA knows of them, which is never their table. A hidden row is not found. */
@Injectable()
export class Frames {
  constructor(
    private readonly catalog: Catalog,
    private readonly engine: QueryEngine,
    private readonly files: Files,
    private readonly associations: Associations,
  ) {}

  /** The file of the first of these paths that a row has. */
  async fileAt(paths: readonly string[], search: Search): Promise<ArchivedFile> {
    const tables = await this.tablesFor(paths[0] ?? '', search);
    for (const table of tables) {
      const found = await this.files.find(table, paths, search.caller, search.signal);
      const [file] = paths.flatMap((path) => found.get(path) ?? []);
      if (file) return file;
    }
    for (const table of tables)
      if (await this.files.hasRow(table, paths, search.caller, search.signal)) throw lackingFile();
    throw noSuchFile();
  }

  async find(
    { instrument, koaids }: FrameName,
    wanted: Wanted,
    search: Search,
  ): Promise<Frame | undefined> {
    let withoutPath: string | undefined;
    for (const table of await this.tablesFor(instrument, search)) {
      const id = columnNamed(table, 'koaid');
      if (id?.type !== 'text') continue;
      const columns = [id.name, table.source.column];
      const rows = await this.read(table, columns, koaids, search);
      const koaid = koaids.find((candidate) => rows.some(([value]) => value === candidate));
      if (koaid === undefined) continue;
      const paths = rows
        .flatMap(([value, path]) => (value === koaid && path ? path : []))
        .slice(0, MAX_ROWS_OF_AN_ID);
      const [filehand] = paths;
      if (filehand === undefined) {
        withoutPath = koaid;
        continue;
      }
      const { caller, signal } = search;
      const all = [
        ...(await this.associations.ofRows(table, paths, wanted, caller, signal)).values(),
      ];
      return {
        koaid,
        table,
        filehand,
        calibrations: all.flatMap(({ calibrations }) => calibrations),
        unmatched: all.flatMap(({ unmatched }) => unmatched),
        products: all.flatMap(({ products }) => products),
      };
    }
    if (withoutPath !== undefined)
      throw new ArchiveError(
        'not-found',
        `The row of ${quoted(withoutPath)} names no file, so it has no calibrations or products.`,
      );
    return undefined;
  }

  /** These columns as text, of the rows that have one of the values in the first. */
  async read(
    table: FileTable,
    columns: readonly string[],
    values: readonly string[],
    { caller, signal }: Search,
  ): Promise<(string | undefined)[][]> {
    const names = columns.map((name) => formatName(name));
    // No row can hold a NUL.
    const list = values.filter((value) => !value.includes('\0')).map(adqlText);
    if (list.length === 0) return [];
    const texts = names.map((name) => `CAST(${name} AS VARCHAR)`);
    const query = `SELECT ${texts.join(', ')} FROM ${publicName(table)} WHERE ${names[0]} IN (${list.join(', ')})`;
    const { rows } = await this.engine.read(query, caller, { signal });
    return rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : undefined)));
  }

  /**
   * The tables in KOA's form that have files, with those first whose instrument the hint names. That is
   * only a hint, since a row may call its instrument `LRISBLUE`, or describe it in a sentence.
   */
  private async tablesFor(hint: string, { caller }: Search): Promise<FileTable[]> {
    const words = new Set(hint.toUpperCase().split(/\W+/));
    const isNamed = (table: FileTable): number => Number(words.has(instrumentOf(table) ?? '/'));
    const isDefault = ({ schema }: FileTable): number => Number(schema === DEFAULT_SCHEMA);
    // A table of products may have its frames' ids too, and has no rules.
    const hasRules = ({ features }: FileTable): number =>
      Number(Boolean(features.calibrations ?? features.products));
    return (await this.catalog.visibleTo(caller)).tables
      .filter((table) => instrumentOf(table) ?? columnNamed(table, 'filehand'))
      .flatMap((table) => (table.features.files ? { ...table, source: table.features.files } : []))
      .sort(
        (a, b) =>
          isNamed(b) - isNamed(a) || isDefault(b) - isDefault(a) || hasRules(b) - hasRules(a),
      );
  }
}
