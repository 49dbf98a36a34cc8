import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { publicName, type PublishedTable } from '@almagest/archive';
import { findNamed } from '@almagest/archive/publishing';
import type { Descriptor } from '../descriptor/descriptor';
import { defined } from '../descriptor/overlay';
import { forFiles, forHeaders } from '../planning/header-descriptor';
import type { LoadedFiles } from '../recipes/loaded-files';
import { entriesNeedingReload } from '../recipes/needs-reload';
import { textOf, type Recipe } from '../recipes/recipe';
import { exists, expand, hasWildcard } from '../sources/patterns';
import { unusedByHeaders } from '../sources/reading-options';
import { Misstatement } from '../yaml/misstatement';
import type { TableEntry } from './schema';

// What a table's entry in the archive's file asks for, before any row is read.

/** The entry as a descriptor that leaves nothing as it is. `root` is the folder of a table of frames. */
export function descriptorOf(
  entry: TableEntry,
  existing: PublishedTable | undefined,
  root: string | undefined,
): Descriptor {
  const {
    source,
    embargo,
    obscore = null,
    calibrations = null,
    products = null,
    licence = null,
    acknowledgement = null,
    headers,
  } = entry;
  if (embargo === undefined && existing?.features.embargo)
    throw new Misstatement(
      `${publicName(existing)} has an embargo, and this file has none for it. To make all its rows public, write "embargo: none".`,
      [],
    );
  refuseIdleEntries(entry);
  const wanted =
    entry.files === undefined && root ? { column: 'filehand', root } : (entry.files ?? null);
  // A folder that is only not mounted tonight is no mistake in the file.
  const files = isDeepStrictEqual(wanted, existing?.features.files) ? undefined : wanted;
  const descriptor = {
    ...entry,
    files,
    embargo,
    obscore,
    calibrations,
    products,
    licence,
    acknowledgement,
    foreign_keys: undefined,
  };
  return headers || (!source && existing?.origin === 'headers')
    ? forHeaders(descriptor)
    : forFiles(descriptor);
}

function refuseIdleEntries({ source, reading, keep_names, headers }: TableEntry): void {
  if (source?.length === 0) throw new Misstatement('source is empty.', ['source']);
  if (!source && (reading ?? keep_names))
    throw new Misstatement('reading and keep_names need a source.', [
      reading ? 'reading' : 'keep_names',
    ]);
  if (headers && (keep_names || unusedByHeaders(reading ?? {})))
    throw new Misstatement(
      'A table of headers takes no keep_names, and of reading only date_order.',
      [keep_names ? 'keep_names' : 'reading'],
    );
}

/** Why the rows that a table has are not those that its entry would give. */
export function causesOfReload(
  entry: TableEntry,
  descriptor: Descriptor,
  existing: PublishedTable | undefined,
  recipe: Recipe,
): string[] {
  if (!existing?.layout) return [];
  if (entry.source && (existing.origin === 'headers') !== (entry.headers !== undefined))
    return ['it has another kind of source'];
  const entries = entriesNeedingReload(
    { ...existing, layout: existing.layout },
    recipe,
    descriptor,
    true,
  );
  const { source } = recipe;
  // The ReadMe is among the files, which are known by their content.
  const options = (reading = {}, keepNames = false): object =>
    defined({ ...reading, readme: undefined, keepNames });
  if (
    entry.source &&
    source &&
    !isDeepStrictEqual(
      options(entry.reading, entry.keep_names),
      options(source.reading, source.keepNames),
    )
  )
    entries.push('how it is read');
  return entries.map((what) => `${what} has changed`);
}

/** The paths that patterns stand for. One that has never led anywhere is a mistake, unless it has a wildcard. */
export async function pathsOf(
  entryName: 'source' | 'updates',
  patterns: readonly string[],
  earlier: LoadedFiles | undefined,
): Promise<string[]> {
  const found: string[][] = [];
  for (const [index, pattern] of patterns.entries()) {
    const paths = await expand(pattern);
    const start = hasWildcard(pattern) ? pattern.replace(/[^/\\]*[*?].*/s, '') : pattern;
    const wasLoaded = earlier?.patterns.includes(pattern) && earlier.files.length > 0;
    if (paths.length === 0 && !wasLoaded && !(await exists(start)))
      throw new Misstatement(`There is no file or folder ${start}.`, [entryName, index]);
    found.push(paths);
  }
  return [...new Set(found.flat())];
}

export function digestOf(entry: TableEntry): string {
  return createHash('sha256').update(textOf(entry)).digest('hex');
}

/** The table that an entry is about: the one of its name, or else the one that it renames. */
export function findExisting(
  written: string,
  { renamed_from: former }: TableEntry,
  tables: readonly PublishedTable[],
): PublishedTable | undefined {
  return findNamed(tables, written) ?? (former ? findNamed(tables, former) : undefined);
}
