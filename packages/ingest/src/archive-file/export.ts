import { dirname, relative } from 'node:path';
import {
  publicName,
  type Database,
  type ForeignKey,
  type PublishedTable,
  type Site,
} from '@almagest/archive';
import {
  allRowsOf,
  findNamed,
  findRenamed,
  readMetadata,
  storedName,
  type ProductLink,
  type Queryable,
} from '@almagest/archive/publishing';
import { readDecisions, spelledFor } from '../decisions/decisions';
import type { Descriptor, Reference } from '../descriptor/descriptor';
import { defined, overlay } from '../descriptor/overlay';
import { featureEntries } from '../features/features';
import { readRecipe, type Recipe } from '../recipes/recipe';
import { folderAround, isWithin } from '../sources/patterns';
import { writeYaml } from '../yaml/write-yaml';
import { toEntry } from './decision-entries';

export interface Exported {
  readonly text: string;
  /** What another archive could not make from it. */
  readonly notes: readonly string[];
}

type WritePath = (path: string) => string;

/** The archive's file for the archive as it is. Paths within `folder` are written from there. */
export function exportArchive(database: Database, folder: string | undefined): Promise<Exported> {
  const writePath: WritePath = (path) =>
    folder && isWithin(folder, path) ? relative(folder, path) || '.' : path;
  return database.transaction(async (client) => {
    const { site, tables, keys } = await readMetadata(client);
    const [entries, remarks] = [new Map<string, object>(), new Map<string, string>()];
    for (const table of tables.filter(({ origin }) => origin !== 'standard')) {
      const recipe = await readRecipe(client, table);
      const source = recipe.source?.patterns ?? (await folderOfFrames(client, table));
      const own = keys.filter(({ fromTable }) => fromTable === publicName(table));
      entries.set(
        publicName(table),
        await tableEntry(client, table, { recipe, source, keys: own, tables, writePath }),
      );
      const remark = remarkOn(table, recipe, source);
      if (remark) remarks.set(publicName(table), remark);
    }
    const text = writeYaml(
      { site: siteEntry(site, writePath), tables: entries },
      (path) =>
        path[0] === 'tables' &&
        (path.length === 4 ||
          ['decisions', 'foreign_keys', 'reading', 'files'].includes(path[2] ?? '')),
      ([section, name = '', ...deeper]) =>
        section === 'tables' && deeper.length === 0 ? remarks.get(name) : undefined,
    );
    return { text, notes: [...remarks].map(([name, remark]) => `${name}: ${remark}`) };
  }, 'ISOLATION LEVEL REPEATABLE READ');
}

function siteEntry(site: Site, writePath: WritePath): object | undefined {
  return Object.keys(site).length > 0
    ? { ...site, logo: site.logo && writePath(site.logo.path) }
    : undefined;
}

function remarkOn(
  { origin }: PublishedTable,
  { source, updates, mirror }: Recipe,
  patterns: readonly string[] | undefined,
): string | undefined {
  if (origin === 'adopted') return 'Your own table. Another archive needs it in its database.';
  if (mirror && !patterns)
    return `A mirror of ${mirror.table} at ${mirror.url}${mirror.where ? `, where ${mirror.where.replace(/\s+/g, ' ')}` : ''}. Another archive must mirror it first.`;
  if (!patterns)
    return 'No files are known that it was loaded from. Another archive needs the table, or a source.';
  const isLost = [...(source?.files ?? []), ...(updates?.files ?? [])].some(
    ({ isOverwritten }) => isOverwritten,
  );
  return isLost
    ? 'Some of its rows came from files that have since been overwritten. Another archive will lack those.'
    : undefined;
}

/** A table of headers from before recipes were kept has absolute paths, which tell where it came from. */
async function folderOfFrames(
  client: Queryable,
  table: PublishedTable,
): Promise<string[] | undefined> {
  if (table.origin !== 'headers') return undefined;
  const { rows } = await client.query<{ ends: (string | null)[] }>(
    `SELECT ARRAY[min(filehand COLLATE "C"), max(filehand COLLATE "C")] AS ends FROM (${allRowsOf(storedName(table), table.heldIn)}) AS frames`,
  );
  const [first, last] = rows[0]?.ends ?? [];
  if (!first || !last) return undefined;
  let folder = dirname(first);
  while (!isWithin(folder, last) && folder !== dirname(folder)) folder = dirname(folder);
  return [folder];
}

interface Origins {
  readonly recipe: Recipe;
  readonly source: readonly string[] | undefined;
  readonly keys: readonly ForeignKey[];
  readonly tables: readonly PublishedTable[];
  readonly writePath: WritePath;
}

async function tableEntry(
  client: Queryable,
  table: PublishedTable,
  { recipe, source, keys, tables, writePath }: Origins,
): Promise<object> {
  const isOfFrames = table.origin === 'headers';
  const { headers, ...stated } = statedOf(table, recipe);
  const { files } = table.features;
  const usualRoot = isOfFrames && source ? await folderAround(source) : undefined;
  const root = files?.root ?? usualRoot;
  const { headerLine, dateOrder, readme, ...reading } = recipe.source?.reading ?? {};
  const oneOrList = (paths: readonly string[] | undefined): unknown =>
    paths?.length === 1 ? writePath(paths[0] ?? '') : paths?.map(writePath);
  const decisions = (await readDecisions(client, table)).map((decision) =>
    toEntry(
      table,
      spelledFor(
        { ...table, layout: table.layout && { ...table.layout, pathsFrom: root } },
        decision,
      ),
    ),
  );
  const isUsual =
    files?.column === 'filehand' && files.root !== undefined && files.root === usualRoot;
  return {
    source: oneOrList(source),
    headers: isOfFrames ? (unlessEmpty(headers) ?? true) : undefined,
    reading: unlessEmpty({
      ...reading,
      readme: readme && writePath(readme),
      header_line: headerLine,
      date_order: dateOrder,
    }),
    keep_names: recipe.source?.keepNames,
    updates: oneOrList(recipe.updates?.patterns),
    ...stated,
    foreign_keys: keys.length > 0 ? keys.map(toReference) : undefined,
    ...featureEntries({
      ...table.features,
      products: table.features.products?.map((link) => underCurrentName(link, tables)),
    }),
    files: files
      ? isUsual
        ? undefined
        : { ...files, root: files.root && writePath(files.root) }
      : isOfFrames
        ? null
        : undefined,
    decisions: decisions.length > 0 ? decisions : undefined,
  };
}

/** Another archive will not know what the products' table was once called. */
function underCurrentName(link: ProductLink, tables: readonly PublishedTable[]): ProductLink {
  const renamed = findNamed(tables, link.table) ? undefined : findRenamed(tables, link.table);
  return renamed ? { ...link, table: publicName(renamed) } : link;
}

/** What was stated. A guessed key is stated too, since other rows might lead to another guess. */
function statedOf(table: PublishedTable, { stated, inherited = {} }: Recipe): Descriptor {
  // Where a source has spoken since, the inherited metadata no longer count.
  const columns = [...(inherited.columns?.keys() ?? [])].flatMap((name) => {
    const column = table.columns.find((one) => one.name === name);
    return column
      ? [[name, { unit: column.unit, ucd: column.ucd, description: column.description }] as const]
      : [];
  });
  const kept = {
    description: inherited.description && table.description,
    columns: new Map(columns),
  };
  const { description, ...all } = overlay(kept, stated, table.columns);
  if (table.origin === 'headers') return { description, ...all, key: undefined, time: undefined };
  return { description, ...all, key: table.origin === 'files' ? table.layout?.key : undefined };
}

function toReference({ columns, targetTable, description }: ForeignKey): Reference {
  const bare = (name: string): string => name.replace(/^"(.*)"$/s, '$1').replaceAll('""', '"');
  return {
    columns: columns.map(({ from }) => bare(from)),
    table: targetTable,
    target: columns.map(({ target }) => bare(target)),
    description,
  };
}

function unlessEmpty(entries: object | undefined): object | undefined {
  const given = defined(entries ?? {});
  return Object.keys(given).length > 0 ? given : undefined;
}
