import { formatName } from '@almagest/adql';
import { publicName, type Metadata, type PublishedTable } from '@almagest/archive';
import { element, type Markup } from '@almagest/formats';
import { schemaElement, tableElement } from '../../tap/tables';

/** At about 200 bytes for a column, this keeps the TAP service's record near 2 MB. */
const MAX_COLUMNS = 10_000;

/** In a large archive, only the tables with foreign keys have their columns here. Each has them in its own record. */
export function serviceTableset(catalog: Metadata): Markup {
  const isSmall =
    catalog.tables.reduce((sum, { columns }) => sum + columns.length, 0) <= MAX_COLUMNS;
  const joined = new Set(catalog.keys.flatMap((key) => [key.fromTable, key.targetTable]));
  return tableset(catalog, (table) => isSmall || joined.has(publicName(table)));
}

/** A foreign key must point into its own tableset, so those to other tables are left to the service's. */
export function singleTableset({ keys, ...catalog }: Metadata, table: PublishedTable): Markup {
  const own = keys.filter(({ targetTable }) => targetTable === publicName(table));
  return tableset({ ...catalog, tables: [table], keys: own }, () => true);
}

function tableset(
  { schemas, tables, keys }: Metadata,
  isDetailed: (table: PublishedTable) => boolean,
): Markup {
  const bySchema = new Map<string, Markup[]>();
  for (const table of tables) {
    const view = { detailed: isDetailed(table), forTapPlus: false };
    const group = bySchema.get(formatName(table.schema)) ?? [];
    group.push(tableElement('table', {}, table, keys, view));
    bySchema.set(formatName(table.schema), group);
  }
  return element(
    'tableset',
    {},
    schemas.map((schema) => {
      const group = bySchema.get(schema.name);
      return group && schemaElement(schema, group);
    }),
  );
}
