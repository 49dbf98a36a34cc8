import type { Queryable } from '../database/queryable';
import { DEFAULT_SCHEMA, type PublishedColumn } from './metadata';
import { registerTable } from './registration';

const UTYPE = 'Its role in a data model';

/** Each table's description, and those of its columns. */
const TABLES: Record<string, [string, Record<string, string>]> = {
  schemas: [
    'The schemas of this service',
    {
      schema_name: 'The name of the schema',
      utype: UTYPE,
      description: 'What the schema holds',
      schema_index: 'Its place in a list of schemas',
    },
  ],
  tables: [
    'The tables that can be queried',
    {
      schema_name: 'The schema that it belongs to',
      table_name: 'The name of the table, as written in a query',
      table_type: 'Either table or view',
      utype: UTYPE,
      description: 'What the table holds',
      table_index: 'Its place in a list of tables',
    },
  ],
  columns: [
    'The columns of all tables',
    {
      table_name: 'The table that it belongs to',
      column_name: 'The name of the column, as written in a query',
      datatype: 'Its VOTable datatype',
      arraysize: 'Its VOTable arraysize',
      xtype: 'Its VOTable xtype',
      size: 'The length of an array, for TAP 1.0 clients',
      description: 'What the column holds',
      utype: UTYPE,
      unit: 'The unit of its values',
      ucd: 'Its Unified Content Descriptor',
      indexed: '1 if an index speeds up conditions on it',
      principal: '1 if it is worth showing first',
      std: '1 if a standard defines it',
      column_index: 'Its place in its table',
    },
  ],
  keys: [
    'The foreign keys between tables',
    {
      key_id: 'The identifier of the key',
      from_table: 'The table that refers',
      target_table: 'The table that is referred to',
      description: 'What the key means',
      utype: UTYPE,
    },
  ],
  key_columns: [
    'The columns of the foreign keys',
    {
      key_id: 'The key that they belong to',
      from_column: 'The column that refers',
      target_column: 'The column that is referred to',
    },
  ],
};

const INTEGER_COLUMNS = /_index$|^(size|indexed|principal|std)$/;

const KEYS = [
  ['tables', 'schema_name', 'schemas', 'schema_name'],
  ['columns', 'table_name', 'tables', 'table_name'],
  ['keys', 'from_table', 'tables', 'table_name'],
  ['keys', 'target_table', 'tables', 'table_name'],
  ['key_columns', 'key_id', 'keys', 'key_id'],
] as const;

/** Makes TAP_SCHEMA describe itself, on a new database. */
export async function describeTapSchema(client: Queryable): Promise<void> {
  if ((await client.query('SELECT FROM tap_schema.schemas')).rowCount) return;
  await client.query(
    `INSERT INTO tap_schema.schemas (schema_name, description, schema_index)
     VALUES ($1, 'Tables that go by their bare names', 1), ('TAP_SCHEMA', 'The description of all tables and columns', 1000)`,
    [DEFAULT_SCHEMA],
  );
  for (const [table, [description, described]] of Object.entries(TABLES)) {
    const columns = Object.entries(described).map(([name, text]): PublishedColumn => {
      const type = INTEGER_COLUMNS.test(name) ? 'int' : 'text';
      // Operators write names and descriptions in any language.
      return {
        name,
        storedAs: name,
        type,
        unicode: type === 'text',
        description: text,
        principal: true,
        std: true,
      };
    });
    await registerTable(client, {
      schema: 'TAP_SCHEMA',
      name: table,
      type: 'table',
      origin: 'standard',
      description,
      columns,
      examples: [],
      features: {},
    });
  }
  for (const [table, column, target, targetColumn] of KEYS) {
    const id = `TAP_SCHEMA.${table}.${column}`;
    await client.query('INSERT INTO tap_schema.keys VALUES ($1, $2, $3)', [
      id,
      `TAP_SCHEMA.${table}`,
      `TAP_SCHEMA.${target}`,
    ]);
    await client.query('INSERT INTO tap_schema.key_columns VALUES ($1, $2, $3)', [
      id,
      column,
      targetColumn,
    ]);
  }
}
