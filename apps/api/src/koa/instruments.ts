import {
  ArchiveError,
  DEFAULT_SCHEMA,
  quoted,
  type PublishedColumn,
  type PublishedTable,
} from '@almagest/archive';

const PREFIX = /^koa_(?=.)/i;

/** A refusal lists this many instruments at most. */
const MAX_LISTED = 30;

/** KOA has a table `koa_<instrument>` for each instrument. Undefined for any other table. */
export function instrumentOf({ name }: PublishedTable): string | undefined {
  return PREFIX.test(name) ? name.replace(PREFIX, '').toUpperCase() : undefined;
}

/** Of tables with one name in several schemas, that in the default schema is meant. */
export function tableOf(tables: readonly PublishedTable[], instrument: string): PublishedTable {
  const named = tables.filter((table) => instrumentOf(table) === instrument.trim().toUpperCase());
  const table = named.find(({ schema }) => schema === DEFAULT_SCHEMA) ?? named[0];
  if (table) return table;
  const known = tables.filter((other) => columnNamed(other, 'koaid'));
  const names = [...new Set(known.flatMap((other) => instrumentOf(other) ?? []))];
  const listed = names.slice(0, MAX_LISTED).join(', ') + (names.length > MAX_LISTED ? ', …' : '');
  throw new ArchiveError(
    'not-found',
    `This archive has no table ${quoted(`koa_${instrument.toLowerCase()}`)}.${listed && ` It has tables for ${listed}.`}`,
  );
}

/** The first of these columns that the table has. A table may have kept its file's letter case. */
export function columnNamed(
  { columns }: Pick<PublishedTable, 'columns'>,
  ...names: string[]
): PublishedColumn | undefined {
  return names.flatMap((name) => columns.filter((column) => column.name.toLowerCase() === name))[0];
}
