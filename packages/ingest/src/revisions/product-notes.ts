import { translate } from '@almagest/adql';
import { DEFAULT_SCHEMA, publicName, type PublishedTable } from '@almagest/archive';
import {
  brokenProductLinks,
  inHeldSchema,
  joinFor,
  readMetadata,
  releaseDayOf,
  storedName,
  TODAY,
  type ProductJoin,
  type Queryable,
} from '@almagest/archive/publishing';
import { counted } from '../counted';

/**
 * For a table that has just changed: its links that give no products, and the products that are public
 * while their frames are not, whether it has the frames or the products.
 */
export async function notesOnProducts(
  client: Queryable,
  changed: PublishedTable,
): Promise<string[]> {
  if (!changed.features.files) return [];
  const { tables } = await readMetadata(client);
  const notes = brokenProductLinks(changed, tables);
  for (const frames of tables)
    for (const link of frames.features.products ?? []) {
      const join = joinFor(link, frames, tables);
      if (typeof join === 'string') continue;
      if ([frames, join.table].map(publicName).includes(publicName(changed)))
        notes.push(...(await notesOnOpenProducts(client, frames, join)));
    }
  return notes;
}

async function notesOnOpenProducts(
  client: Queryable,
  frames: PublishedTable,
  { table, pairs }: ProductJoin,
): Promise<string[]> {
  const { embargo } = frames.features;
  // The public rows of an operator's own table are not stored apart.
  const isGuarded = table.features.embargo && !table.heldIn;
  if (!embargo || !frames.heldIn || isGuarded || publicName(table) === publicName(frames))
    return [];
  const held = `SELECT * FROM ${inHeldSchema(frames.heldIn)} WHERE ${releaseDayOf(frames, embargo)} <= ${TODAY} IS NOT TRUE`;
  const { sql } = translate(
    `SELECT COUNT(DISTINCT product), MIN(product) FROM (${pairs}) AS pairs`,
    {
      tables: [
        { ...frames, definition: () => held },
        { ...table, definition: () => `SELECT * FROM ${storedName(table)}` },
      ],
      defaultSchema: DEFAULT_SCHEMA,
    },
  );
  const { rows } = await client.query<{ count: string; first: string | null }>(
    `SELECT * FROM (${sql}) AS open (count, first)`,
  );
  const { count, first } = rows[0] ?? {};
  if (!first) return [];
  return [
    `${publicName(table)} gives everybody ${counted(Number(count), 'product')} of frames that ${publicName(frames)} holds back, such as ${first}. Its own embargo and decisions must hold them back too.`,
  ];
}
