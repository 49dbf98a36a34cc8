import { publicName, type PublishedTable, type TableName } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import type { ColumnChoices, Descriptor } from '../descriptor/descriptor';
import { toDescriptor } from '../planning/to-descriptor';
import type { ReadingOptions } from '../sources/reading-options';
import type { LoadedFiles } from './loaded-files';
import { isSample } from './sample-mark';

export interface RecipeSource extends LoadedFiles {
  readonly headers?: boolean | undefined;
  readonly keepNames?: boolean | undefined;
  readonly reading: ReadingOptions;
}

/** Where `mirror` fetched a table's rows. */
export interface MirrorRecord {
  readonly url: string;
  readonly table: string;
  readonly where?: string | undefined;
  /** How many of the table's rows the service no longer had at the last update. */
  readonly surplus: number;
  /** Each copy and update has its own, by which an update notices that another has overtaken it. */
  readonly fetchId: string;
}

/**
 * How a table was made. `apply` compares the archive's file with it, `export` writes that file from it,
 * and a reload keeps its metadata. It is stored as JSON, so a released key must keep its meaning.
 */
export interface Recipe {
  /** What the operator has stated, without the features and foreign keys, which the catalog has. */
  readonly stated: Descriptor;
  /** What the source said where the operator says otherwise. It counts again when a statement is removed. */
  readonly unstated: Descriptor;
  /** Metadata from before recipes were kept. It may have been stated, so it counts where a source is silent. */
  readonly inherited?: Descriptor | undefined;
  readonly source?: RecipeSource | undefined;
  readonly updates?: LoadedFiles | undefined;
  /** It counts only while the table has no `source`. */
  readonly mirror?: MirrorRecord | undefined;
  /** The archive's file, if `apply` keeps the table. */
  readonly appliedFrom?: string | undefined;
  /** Of the table's entry in that file, when it was last applied. */
  readonly entryDigest?: string | undefined;
}

export const NO_RECIPE: Recipe = { stated: {}, unstated: {} };

export async function readRecipe(
  client: Queryable,
  table: PublishedTable | undefined,
): Promise<Recipe> {
  if (!table) return NO_RECIPE;
  const { rows } = await client.query<{ recipe: string }>(
    'SELECT recipe::text FROM almagest.recipes WHERE table_name = $1',
    [publicName(table)],
  );
  if (!rows[0]) return inferRecipe(table);
  return JSON.parse(rows[0].recipe, (_, value: unknown) => withMap(value)) as Recipe;
}

export async function writeRecipe(
  client: Queryable,
  table: TableName,
  recipe: Recipe,
): Promise<void> {
  await client.query(
    'INSERT INTO almagest.recipes VALUES ($1, $2) ON CONFLICT (table_name) DO UPDATE SET recipe = $2',
    [publicName(table), textOf(recipe)],
  );
}

/** JSON has no Maps, and its objects would not keep a column called 2 in its place. */
export function textOf(recipe: object): string {
  return JSON.stringify(recipe, (_, value: unknown) =>
    value instanceof Map ? { pairs: [...(value as Map<string, ColumnChoices>)] } : value,
  );
}

function withMap(value: unknown): unknown {
  const pairs = (value as { pairs?: [string, ColumnChoices][] } | null)?.pairs;
  return pairs ? new Map(pairs) : value;
}

function inferRecipe(table: PublishedTable): Recipe {
  const { layout } = table;
  // The sample's descriptions call it synthetic, and must not pass to the data that replace it.
  if (!layout || isSample(table)) return NO_RECIPE;
  const { position_unit, frame, headers, position = [] } = toDescriptor({ ...table, layout });
  const computed = layout.computed?.map(
    ({ name, expression, type }) => [name, { expression, type }] as const,
  );
  // The first release gave wrong units to some positions.
  const described = table.columns
    .filter(({ name }) => ![...position, ...(layout.position ?? [])].includes(name))
    .filter(({ unit, ucd, description: text }) => unit ?? ucd ?? text)
    .map(
      ({ name, unit, ucd, description: text }) => [name, { unit, ucd, description: text }] as const,
    );
  return {
    stated: { position_unit, frame, headers, columns: computed && new Map(computed) },
    unstated: {},
    inherited: { description: table.description, columns: new Map(described) },
  };
}
