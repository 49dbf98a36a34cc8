import {
  ArchiveError,
  DEFAULT_SCHEMA,
  invalid,
  publicName,
  quoted,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { findNamed, findRenamed, readMetadata, type Queryable } from '@almagest/archive/publishing';

const RESERVED_SCHEMAS =
  /^(tap_schema|tap_upload|adql|almagest|almagest_held|information_schema|pg_.*)$/;

/** Reads `name` or `schema.name`, in lower case. */
export function readTableName(text: string): TableName {
  const match = /^(?:([a-z]\w{0,62})\.)?([a-z]\w{0,62})$/.exec(text.toLowerCase());
  const [, schema = DEFAULT_SCHEMA, name] = match ?? [];
  if (!name) {
    throw invalid(
      `${quoted(text)} cannot name a table. Use a letter and then up to 62 letters, digits or underscores, perhaps after a schema and a dot.`,
    );
  }
  requireOpenSchema(schema);
  return { schema, name };
}

export function requireOpenSchema(schema: string): void {
  if (RESERVED_SCHEMAS.test(schema.toLowerCase()))
    throw invalid(`The schema ${quoted(schema)} is reserved. Choose another.`);
}

/** The table that an operator means. A former name will not do, since another table may be meant to take it. */
export async function requirePublished(
  client: Queryable,
  written: string,
): Promise<PublishedTable> {
  const { tables } = await readMetadata(client);
  const [table, renamed] = [findNamed(tables, written), findRenamed(tables, written)];
  if (table) return table;
  const advice = renamed
    ? `It is now called ${publicName(renamed)}.`
    : '"almagest tables" lists them.';
  throw new ArchiveError('not-found', `There is no table ${quoted(written)}. ${advice}`);
}

/** A nightly job that still has a table's old name would load its rows again, without its decisions. */
export async function requireNoFormerName(
  client: Queryable,
  name: TableName,
  advice: string,
): Promise<void> {
  const renamed = findRenamed((await readMetadata(client)).tables, publicName(name));
  if (renamed)
    throw invalid(`The table ${publicName(name)} is now called ${publicName(renamed)}. ${advice}`);
}
