import { translate } from '@almagest/adql';
import { DEFAULT_SCHEMA, publicName, type PublishedTable } from '@almagest/archive';
import {
  allRowsOf,
  brokenProductLinks,
  findNamed,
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
import { isOpenSql } from './leaks';

/** SELECTs of a table's rows. */
interface Rows {
  readonly all: string;
  readonly open: string;
  readonly held: string | undefined;
}

/** For a table that has changed on its own: its broken links, and the notes on those that work. */
export async function notesOnProductsOf(
  client: Queryable,
  table: PublishedTable,
): Promise<string[]> {
  if (!table.features.files) return [];
  const { tables } = await readMetadata(client);
  return [
    ...brokenProductLinks(table, tables),
    ...(await notesOnLinks(client, tables, [table], storedRows)),
  ];
}

/** For tables that have changed together. Their links were checked with the archive's file. */
export async function notesOnProducts(
  client: Queryable,
  names: readonly string[],
): Promise<string[]> {
  const { tables } = await readMetadata(client);
  return notesOnLinks(
    client,
    tables,
    names.flatMap((name) => findNamed(tables, name) ?? []),
    storedRows,
  );
}

/** For a table whose change is only rehearsed, beside the others as they are. `all` is a SELECT of its rows. */
export async function foreseeProducts(
  client: Queryable,
  table: PublishedTable,
  all: string,
): Promise<string[]> {
  if (!table.features.files) return [];
  const others = (await readMetadata(client)).tables.filter(
    (other) => publicName(other) !== publicName(table),
  );
  const some = `SELECT * FROM (${all}) AS loaded_row WHERE ${await isOpenSql(client, table)}`;
  const rows = { all, open: some, held: table.features.embargo && `${some} IS NOT TRUE` };
  return notesOnLinks(client, [...others, table], [table], (one) =>
    publicName(one) === publicName(table) ? rows : storedRows(one),
  );
}

function storedRows(table: PublishedTable): Rows {
  const [name, { heldIn }, { embargo }] = [storedName(table), table, table.features];
  return {
    all: allRowsOf(name, heldIn),
    open: `SELECT * FROM ${name}`,
    held:
      embargo &&
      heldIn &&
      `SELECT * FROM ${inHeldSchema(heldIn)} WHERE ${releaseDayOf(table, embargo)} <= ${TODAY} IS NOT TRUE`,
  };
}

async function notesOnLinks(
  client: Queryable,
  tables: readonly PublishedTable[],
  changed: readonly PublishedTable[],
  rowsOf: (table: PublishedTable) => Rows,
): Promise<string[]> {
  const names = new Set(changed.map(publicName));
  const notes: string[] = [];
  for (const frames of tables)
    for (const link of frames.features.products ?? []) {
      const join = joinFor(link, frames, tables);
      if (typeof join === 'string') continue;
      const [own, other] = [publicName(frames), publicName(join.table)];
      // An operator's own table may be a slow view, and its public rows are not stored apart.
      const isLoaded = frames.origin !== 'adopted' && join.table.origin !== 'adopted';
      if (isLoaded && own !== other && (names.has(own) || names.has(other)))
        notes.push(...(await notesOnLink(client, frames, join, rowsOf)));
    }
  return notes;
}

/** Tells of a link that pairs no rows, and of products that are public while their frames are not. */
async function notesOnLink(
  client: Queryable,
  frames: PublishedTable,
  { table, pairs }: ProductJoin,
  rowsOf: (table: PublishedTable) => Rows,
): Promise<string[]> {
  const productsAmong = async (
    frameRows: string,
    productRows: string,
  ): Promise<{ count: number; first: string }> => {
    const { sql } = translate(
      `SELECT COUNT(DISTINCT product), MIN(product) FROM (${pairs}) AS pairs`,
      {
        tables: [
          { ...frames, definition: () => frameRows },
          { ...table, definition: () => productRows },
        ],
        defaultSchema: DEFAULT_SCHEMA,
      },
    );
    const { rows } = await client.query<{ count: number; first: string }>(
      `SELECT count::int, first FROM (${sql}) AS paired (count, first)`,
    );
    return rows[0] ?? { count: 0, first: '' };
  };
  const [own, other] = [rowsOf(frames), rowsOf(table)];
  if (table.rowCount && (await productsAmong(own.all, other.all)).count === 0)
    return [
      `No row of ${publicName(table)} is a product of a frame of ${publicName(frames)}. Check the "match" and "where" of its products.`,
    ];
  const open = own.held === undefined ? undefined : await productsAmong(own.held, other.open);
  if (!open?.count) return [];
  return [
    `${publicName(table)} gives everybody ${counted(open.count, 'product')} of frames that ${publicName(frames)} holds back, such as ${open.first}. Its own embargo and decisions must hold them back too.`,
  ];
}
