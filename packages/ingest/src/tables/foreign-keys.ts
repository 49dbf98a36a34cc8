import { formatName } from '@almagest/adql';
import {
  publicName,
  quoted,
  type ForeignKey,
  type PublishedColumn,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { findNamed, readMetadata, type Queryable } from '@almagest/archive/publishing';
import { columnsNamed } from '../columns/look-up';
import type { Reference } from '../descriptor/descriptor';
import { Misstatement, within } from '../yaml/misstatement';

// A foreign key is an entry in TAP_SCHEMA that tells clients how to join two tables. PostgreSQL does
// not enforce it, since a hidden row, or a table that is loaded later, would break it.

export type KeyedTable = Pick<PublishedTable, 'schema' | 'name' | 'columns' | 'layout'>;

/** What TAP_SCHEMA is to say of a table's references. `find` gives the other tables. */
export function planForeignKeys(
  table: KeyedTable,
  references: readonly Reference[],
  find: (written: string) => KeyedTable | undefined,
): ForeignKey[] {
  const keys = references.map((reference, index) => {
    try {
      return planKey(table, reference, find(reference.table));
    } catch (error) {
      throw within('foreign_keys', within(index, error));
    }
  });
  return [...new Map(keys.map((key) => [key.id, key])).values()];
}

function planKey(
  table: KeyedTable,
  reference: Reference,
  other: KeyedTable | undefined,
): ForeignKey {
  if (!other)
    throw new Misstatement(
      `A foreign key refers to the table ${quoted(reference.table)}, which there is not.`,
      ['table'],
    );
  const from = columnsNamed(table, reference.columns);
  const target = columnsNamed(other, reference.target ?? other.layout?.key ?? []);
  if (from.length !== target.length)
    throw new Misstatement(
      `A foreign key needs as many columns of ${publicName(other)} as of its own table. Name them under "target".`,
      [],
    );
  const columns = from.map((column, index) => {
    const partner = target[index] ?? column;
    if (kindOf(column) !== kindOf(partner))
      throw new Misstatement(
        `The ${column.type} column ${column.name} cannot refer to the ${partner.type} column ${partner.name}. A descriptor can set their types.`,
        [column.name],
      );
    return { from: formatName(column.name), target: formatName(partner.name) };
  });
  const [fromTable, targetTable] = [publicName(table), publicName(other)];
  const id = `${fromTable}.${from.map(({ name }) => name).join('+')}:${targetTable}`;
  return { id, fromTable, targetTable, columns, description: reference.description };
}

function kindOf({ type }: PublishedColumn): string {
  if (/^(short|int|long|float|double)$/.test(type)) return 'number';
  return type === 'date' ? 'timestamp' : type;
}

export function describeKeys(keys: readonly ForeignKey[]): string {
  const described = keys.map(({ columns, targetTable, description }) => {
    const pairs = columns.map(({ from, target }) => `${from} = ${targetTable}.${target}`);
    return `${pairs.join(' and ')}${description ? ` (${description})` : ''}`;
  });
  return described.sort().join('; ');
}

/** Puts these in place of the table's foreign keys. */
export async function writeForeignKeys(
  client: Queryable,
  table: TableName,
  keys: readonly ForeignKey[],
): Promise<void> {
  await client.query('DELETE FROM tap_schema.keys WHERE from_table = $1', [publicName(table)]);
  for (const { id, fromTable, targetTable, description, columns } of keys) {
    await client.query('INSERT INTO tap_schema.keys VALUES ($1, $2, $3, $4)', [
      id,
      fromTable,
      targetTable,
      description,
    ]);
    for (const { from, target } of columns)
      await client.query('INSERT INTO tap_schema.key_columns VALUES ($1, $2, $3)', [
        id,
        from,
        target,
      ]);
  }
}

/** For a table that has just been registered. Without references it keeps its keys. Returns notes. */
export async function settleForeignKeys(
  client: Queryable,
  table: KeyedTable,
  references: readonly Reference[] | undefined,
): Promise<string[]> {
  if (references) {
    const { tables } = await readMetadata(client);
    await writeForeignKeys(
      client,
      table,
      planForeignKeys(table, references, (written) => findNamed(tables, written)),
    );
  }
  const { rows } = await client.query<{ from_table: string; target_table: string }>(
    `DELETE FROM tap_schema.keys AS k USING tap_schema.key_columns AS c
     WHERE c.key_id = k.key_id AND (from_table = $1 AND from_column <> ALL ($2) OR target_table = $1 AND target_column <> ALL ($2))
     RETURNING from_table, target_table`,
    [publicName(table), table.columns.map(({ name }) => formatName(name))],
  );
  return rows.map(
    (key) =>
      `The foreign key from ${key.from_table} to ${key.target_table} was removed, since its column is gone.`,
  );
}
