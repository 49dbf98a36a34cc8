// A catalogue from CDS is a folder: files of bare rows, and a ReadMe that describes their columns.

import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { invalid, quoted } from '@almagest/archive';
import { listCdsTables, type Field, type ReadOptions } from '@almagest/formats';

export interface FileOptions extends ReadOptions {
  /** The path of a ReadMe that describes the files. */
  readonly readme?: string | undefined;
  /** Whether a column may be in only some of the files. It is null in the rows of the others. */
  readonly mayLack?: ((column: Field) => boolean) | undefined;
}

type CdsTable = NonNullable<ReturnType<typeof listCdsTables>>[number];

export interface Source {
  readonly path: string;
  readonly describedBy?: ReadOptions['describedBy'];
  /** The table that the file holds, or a part of. */
  readonly table?: CdsTable | undefined;
}

interface ReadMe {
  readonly path: string;
  readonly bytes: Buffer;
}

const NAMES = ['ReadMe', 'README', 'readme', 'Readme'].flatMap((name) => [name, `${name}.txt`]);
const MAX_README_BYTES = 4 * 1024 * 1024;
const TABLES_LISTED = 12;

/** The files to read, each with the ReadMe that describes it. A ReadMe alone stands for its table. */
export async function withReadMes(
  paths: readonly string[],
  options: FileOptions,
): Promise<Source[]> {
  if (options.readme !== undefined) {
    const named = await openReadMe(options.readme);
    if (!named)
      throw invalid(`${options.readme}: It cannot be opened, or has no byte-by-byte description.`);
    return paths.map((path) => describe(path, named));
  }
  const listed = await firstReadMe(paths.filter((path) => /readme/i.test(basename(path))));
  const others = paths.filter((path) => path !== listed?.path);
  if (listed && others.length === 0) return sourcesOf(listed, options.pick);
  if (listed) return others.map((path) => describe(path, listed));
  if ((options.separator ?? options.headerLine) !== undefined)
    return paths.map((path) => ({ path }));

  const nearby = new Map<string, ReadMe | undefined>();
  const sources: Source[] = [];
  for (const path of paths) {
    const folder = dirname(path);
    if (!nearby.has(folder)) nearby.set(folder, await readMeNear(folder));
    const readMe = nearby.get(folder);
    const source = readMe && describe(path, readMe);
    sources.push(source?.table ? source : { path });
  }
  return sources;
}

/** Tells of the tables whose files hold more or fewer rows than their ReadMe says. */
export function notesOnRowCounts(
  sources: readonly Source[],
  rowCounts: readonly number[],
): string[] {
  const totals = new Map<string, { expected: number; found: number }>();
  sources.forEach(({ path, table }, index) => {
    if (table?.rowCount === undefined) return;
    const name = join(dirname(path), basename(table.name));
    const found = (totals.get(name)?.found ?? 0) + (rowCounts[index] ?? 0);
    totals.set(name, { expected: table.rowCount, found });
  });
  return [...totals]
    .filter(([, { expected, found }]) => expected !== found)
    .map(
      ([name, { expected, found }]) =>
        `${name}: Its ReadMe counts ${expected} rows, but ${found} were read.`,
    );
}

/** Undefined for any file that is not a CDS ReadMe. */
async function openReadMe(path: string): Promise<ReadMe | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size > MAX_README_BYTES) return undefined;
  const bytes = await readFile(path).catch(() => undefined);
  return bytes && listCdsTables(bytes, []) ? { path, bytes } : undefined;
}

async function firstReadMe(paths: readonly string[]): Promise<ReadMe | undefined> {
  for (const path of paths) {
    const readMe = await openReadMe(path);
    if (readMe) return readMe;
  }
  return undefined;
}

/** Spectra and light curves lie in a folder below their ReadMe. */
async function readMeNear(folder: string): Promise<ReadMe | undefined> {
  const folders = [folder, join(folder, '..')];
  return firstReadMe(folders.flatMap((place) => NAMES.map((name) => join(place, name))));
}

function describe(path: string, readMe: ReadMe): Source {
  const fromReadMe = relative(resolve(dirname(readMe.path)), resolve(path));
  const name = fromReadMe.startsWith('..') ? basename(path) : fromReadMe;
  return {
    path,
    describedBy: { readMe: readMe.bytes, path: name },
    table: listCdsTables(readMe.bytes, [name])?.[0],
  };
}

async function sourcesOf(readMe: ReadMe, pick: string | undefined): Promise<Source[]> {
  const folder = dirname(readMe.path);
  const names = (await readdir(folder)).filter((name) => name !== basename(readMe.path));
  // A file that is there both packed and unpacked is read once.
  const files = names.filter((name) => !/\.gz$/.test(name) || !names.includes(name.slice(0, -3)));
  const tables = listCdsTables(readMe.bytes, files.toSorted()) ?? [];
  // A machine-readable table has its rows below its description, whatever it is called.
  if (tables.length === 0 && !NAMES.includes(basename(readMe.path))) return [{ path: readMe.path }];
  if (tables.length === 0)
    throw invalid(
      `${readMe.path}: None of the files that it describes is beside it. Give the file of rows, and this one with --readme.`,
    );
  const table = pickFrom(tables, pick);
  if (table) return table.paths.map((name) => describe(join(folder, name), readMe));

  const choices = tables.slice(0, TABLES_LISTED).map(({ name }, at) => `${at + 1} ${quoted(name)}`);
  const missing = pick === undefined ? '' : `It has no table ${quoted(pick)}. `;
  throw invalid(
    `${readMe.path}: ${missing}Its tables are ${choices.join(', ')}${tables.length > TABLES_LISTED ? ', …' : ''}. Choose one by its number or name, as in --pick 2.`,
  );
}

function pickFrom(tables: readonly CdsTable[], pick: string | undefined): CdsTable | undefined {
  if (pick === undefined) return tables.length === 1 ? tables[0] : undefined;
  const stem = (name: string): string => name.toLowerCase().replace(/(\.dat)?(\.gz)?$/, '');
  return tables.find(({ name }) => stem(name) === stem(pick)) ?? tables[Number(pick) - 1];
}
