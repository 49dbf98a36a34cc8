import { quoteIdentifier, sqlType, type Translation } from '@almagest/adql';
import { quoted, type PublishedColumn, type PublishedTable } from '@almagest/archive';
import { withStoredNames, type ComputedColumn } from '@almagest/archive/publishing';
import { translateForRow } from '../columns/row-expression';
import { Misstatement } from '../yaml/misstatement';

// A descriptor can give a column as an ADQL expression of the others. PostgreSQL works it out while
// the rows are loaded, and it is stored like any other.

type Table = Pick<PublishedTable, 'schema' | 'name' | 'columns'>;

/** The columns that these expressions give. Each may use those before it. */
export function computedFields(
  table: Table,
  computed: readonly ComputedColumn[],
): PublishedColumn[] {
  const fields: PublishedColumn[] = [];
  for (const column of computed) {
    const [result] = translateColumn(column, {
      ...table,
      columns: [...table.columns, ...fields],
    }).columns;
    const { type = 'text', unit, unicode } = result ?? {};
    const description = column.expression;
    fields.push(
      ...withStoredNames([
        { name: column.name, type: column.type ?? type, unit, unicode, description },
      ]),
    );
  }
  return fields;
}

/** A SELECT of all the table's columns. `rows` is a SELECT of them too, whose values for the computed ones do not count. */
export function withComputedValues(
  table: Table,
  computed: readonly ComputedColumn[],
  rows: string,
): string {
  return computed.reduce((earlier, column) => {
    const values = table.columns.map(({ name, storedAs, type }) =>
      name === column.name
        ? `(${translateColumn(column, table).sql})::${sqlType(type)} AS ${quoteIdentifier(storedAs)}`
        : quoteIdentifier(storedAs),
    );
    // OFFSET keeps PostgreSQL from copying an expression into each one that uses it.
    return `SELECT ${values.join(', ')} FROM (${earlier} OFFSET 0) AS loaded_row`;
  }, rows);
}

function translateColumn({ name, expression }: ComputedColumn, table: Table): Translation {
  return translateForRow(
    expression,
    table,
    (cause) =>
      new Misstatement(`In the expression of ${quoted(name)}: ${cause}`, ['columns', name]),
  );
}
