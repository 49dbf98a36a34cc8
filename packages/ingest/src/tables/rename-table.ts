import { quoteIdentifier } from '@almagest/adql';
import {
  ArchiveError,
  invalid,
  publicName,
  renameUsage,
  type Database,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import {
  lockChanges,
  lockPublishing,
  findPublished,
  registerTable,
  runBetweenQueries,
  storedName,
  unregisterTable,
  type Queryable,
} from '@almagest/archive/publishing';
import { readRecipe, writeRecipe } from '../recipes/recipe';
import { withTableRenamed } from './examples';
import { requireUnusedName, type Progress } from './load-table';
import { TableChange } from './table-change';

/** Where a table's public name stands, besides its own entry in TAP_SCHEMA. */
const MENTIONS = [
  ['tap_schema.keys', 'from_table'],
  ['tap_schema.keys', 'target_table'],
  ['almagest.decisions', 'table_name'],
  ['almagest.withdrawn_rows', 'table_name'],
] as const;

/** Gives a loaded table another name, with its rows, metadata, decisions and usage. */
export function renameTable(
  database: Database,
  from: TableName,
  to: TableName,
  { onWait }: Progress = {},
): Promise<PublishedTable> {
  return TableChange.make(database, from, async (change) => {
    const { client, existing } = change;
    requireRenamable(existing, from);
    await lockChanges(client, storedName(to));
    if (await findPublished(client, to))
      throw new ArchiveError('conflict', `There is a table ${publicName(to)} already.`);
    await requireUnusedName(client, to);
    const recipe = await readRecipe(client, existing);

    await runBetweenQueries(client, `LOCK TABLE ${storedName(from)}`, onWait);
    await lockPublishing(client);
    const renamed = underName(existing, to);
    const next = change.under(renamed);
    await next.takeOver(from);
    await registerTable(client, renamed);
    await moveMentions(client, publicName(from), publicName(to));
    await unregisterTable(client, from);
    const examples = recipe.stated.examples && withTableRenamed(recipe.stated.examples, from, to);
    await writeRecipe(client, to, { ...recipe, stated: { ...recipe.stated, examples } });
    // A dropped table of the new name may have left decisions, and the ObsCore mapping may use the old one.
    return next.publish(await next.current(), onWait);
  });
}

function requireRenamable(
  table: PublishedTable | undefined,
  name: TableName,
): asserts table is PublishedTable {
  if (table?.origin !== 'files' && table?.origin !== 'headers')
    throw invalid(
      `Only a table that Almagest loaded can be renamed, and ${publicName(name)} is none.`,
    );
}

/** What the catalog is to say of the table. */
function underName(table: PublishedTable, { schema, name }: TableName): PublishedTable {
  const { layout } = table;
  const formerNames = [
    ...(layout?.formerNames ?? []),
    { schema: table.schema, name: table.name },
  ].filter((former) => former.schema !== schema || former.name !== name);
  const examples = withTableRenamed(table.examples, table, { schema, name });
  return {
    ...table,
    schema,
    name,
    examples,
    ...(layout && { layout: { ...layout, formerNames } }),
  };
}

async function moveMentions(client: Queryable, from: string, to: string): Promise<void> {
  for (const [table, column] of MENTIONS)
    await client.query(
      `UPDATE ${table} SET ${quoteIdentifier(column)} = $2 WHERE ${quoteIdentifier(column)} = $1`,
      [from, to],
    );
  await client.query(
    'UPDATE tap_schema.tables SET table_index = (SELECT table_index FROM tap_schema.tables WHERE table_name = $1) WHERE table_name = $2',
    [from, to],
  );
  await renameUsage(client, from, to);
}
