import { quoted, type PublishedTable } from '@almagest/archive';
import { someOf } from '../counted';
import { MEANINGS } from '../descriptor/overlay';
import { FEATURE_NAMES, featureEntries, indexedForFeatures } from '../features/features';
import type { Recipe } from './recipe';

interface Described {
  readonly table: Pick<PublishedTable, 'description' | 'columns' | 'layout' | 'features'>;
  readonly recipe: Recipe;
}

/** How a table's metadata and features differ from before, one line for each thing. */
export function describeDifferences(before: Described, after: Described): string[] {
  const columns = new Set(before.table.columns.map(({ name }) => name));
  const come = after.table.columns
    .filter(({ name }) => !columns.delete(name))
    .map(({ name }) => name);
  const implied = [before, after].flatMap(({ table }) => indexedForFeatures(table.features));
  const [earlier, later] = [
    aspectsOf(before, [...columns], implied),
    aspectsOf(after, come, implied),
  ];
  return [
    ...(come.length > 0 ? [`new columns: ${someOf(come)}`] : []),
    ...(columns.size > 0 ? [`columns that are gone: ${someOf([...columns])}`] : []),
    ...[...new Set([...earlier.keys(), ...later.keys()])].flatMap(
      (aspect) => describeDifference(aspect, earlier.get(aspect), later.get(aspect)) ?? [],
    ),
  ];
}

/** Undefined if the two are the same. Of long texts, it shows where they begin to differ. */
export function describeDifference(aspect: string, before = '', after = ''): string | undefined {
  if (before === after) return undefined;
  let same = 0;
  while (before[same] === after[same]) same++;
  const start = same > 40 ? before.lastIndexOf(' ', same - 15) + 1 : 0;
  const show = (text: string): string =>
    text ? quoted(`${start > 0 ? '…' : ''}${text.slice(start).replace(/\s+/g, ' ')}`) : 'none';
  return `${aspect}: ${show(before)} → ${show(after)}`;
}

/** Columns that only one of the two tables has are `unshared`, and left out. So are the indexes that features imply. */
function aspectsOf(
  { table, recipe }: Described,
  unshared: readonly string[],
  implied: readonly string[],
): Map<string, string | undefined> {
  const { description, columns, layout, features } = table;
  const { examples } = recipe.stated;
  const entries = featureEntries(features);
  return new Map([
    ['description', description],
    ...columns
      .filter(({ name }) => !unshared.includes(name))
      .flatMap((column) =>
        (['type', ...MEANINGS] as const).map(
          (meaning) => [`${meaning} of ${column.name}`, column[meaning]] as const,
        ),
      ),
    ['key', layout?.key.join(', ')],
    ['position', layout?.position?.join(', ')],
    [
      'principal',
      columns
        .filter(({ principal }) => principal)
        .map(({ name }) => name)
        .join(', '),
    ],
    [
      'btree indexes',
      layout?.btree
        .filter((name) => !implied.includes(name))
        .toSorted()
        .join(', '),
    ],
    ['trigram indexes', layout?.trigram.toSorted().join(', ')],
    [
      'examples',
      examples
        ? examples.map(({ name, query }) => `${name}: ${query}`).join('; ')
        : 'made from its rows',
    ],
    ['paths from', layout?.pathsFrom],
    ...FEATURE_NAMES.flatMap((name) => leavesOf(name, entries[name])),
  ]);
}

/** Each text in an entry, under the keys that lead to it. A list of names is one text. */
function leavesOf(name: string, entry: unknown): (readonly [string, string])[] {
  if (typeof entry === 'string' || typeof entry === 'number') return [[name, String(entry)]];
  if (Array.isArray(entry) && typeof entry[0] === 'string') return [[name, entry.join(', ')]];
  return Object.entries(entry ?? {}).flatMap(([key, value]) => leavesOf(`${name}.${key}`, value));
}
