import type { PublishedColumn } from '@almagest/archive';
import { withStoredNames } from '@almagest/archive/publishing';
import { retypeTable, type Field, type IncomingTable } from '@almagest/formats';
import { addedColumnNames, withAddedCells } from '../added/added-columns';
import { computedFields } from '../added/computed-columns';
import { matchColumns, notesOnMatch, reordered } from '../columns/column-order';
import { notesOnSystems } from '../columns/systems';
import { widen, widerType } from '../columns/widening';
import type { PlannedTable, TablePlan } from './plan';

/** Plans the adding of rows to a table: they get its columns, which are widened where they need it. */
export async function fitRows(old: TablePlan, source: IncomingTable): Promise<PlannedTable> {
  const fitted = await (old.origin === 'headers' ? fitHeaders : fitFiles)(old, source);
  return { ...fitted, plan: withComputedTypes(fitted.plan) };
}

/** An expression of a column that was widened may need a wider type too. */
export function withComputedTypes(plan: TablePlan): TablePlan {
  const { computed = [] } = plan.layout;
  const loaded = plan.columns.filter(
    ({ name }) => !computed.some((column) => column.name === name),
  );
  const fields = computedFields({ ...plan, columns: loaded }, computed);
  const columns = plan.columns.map((column) => {
    const field = fields.find(({ name }) => name === column.name);
    if (!field) return column;
    // No type holds both long and double, and all rows are computed anew, so the new type counts.
    return { ...column, type: widerType(column.type, field.type) ?? field.type };
  });
  return { ...plan, columns };
}

/** Files must have the table's columns, and values of their kinds. */
export async function fitFiles(old: TablePlan, source: IncomingTable): Promise<PlannedTable> {
  const added = addedColumnNames(old.layout);
  const given = old.columns.filter(({ name }) => !added.includes(name));
  const order = matchColumns(given, source.fields, 'The new data', 'the table');
  const matched = order.flatMap((index) => source.fields[index] ?? []);
  const fields = matched.map((field, index) => ({
    ...field,
    name: given[index]?.name ?? field.name,
  }));
  const types = given.map(({ type }, index) => {
    const field = fields[index];
    // Decimals in a text file are always read as doubles, which is no reason to widen a float column.
    const keeps = !field || field.blank || (type === 'float' && field.type === 'double');
    return keeps ? type : (widerType(type, field.type) ?? type);
  });
  const table = await retypeTable({ ...source, fields, rows: reordered(source, order) }, types);
  const columns = old.columns.map((column, index) =>
    widen(
      { ...withSpellingOf(matched[index], column), type: types[index] ?? column.type },
      table.fields[index] ?? column,
    ),
  );
  return {
    plan: { ...old, columns },
    ...withAddedCells(table, old.layout),
    notes: [
      ...notesOnMatch(given, source.fields),
      ...notesOnSystems(given, matched, 'the new data', 'the table'),
    ],
  };
}

/** A column that has no spelling, as in a table from an earlier version, takes that of the new rows. */
function withSpellingOf(field: Field | undefined, column: PublishedColumn): PublishedColumn {
  return field?.name === column.name
    ? { ...column, spelling: column.spelling ?? field.spelling }
    : column;
}

/** A new keyword becomes a new column and a missing one a null, so that a nightly scan never stops at them. */
function fitHeaders(old: TablePlan, source: IncomingTable): Promise<PlannedTable> {
  const indexOf = (name: string): number => source.fields.findIndex((field) => field.name === name);
  const added = source.fields.filter(
    (field) => !old.columns.some(({ name }) => name === field.name),
  );
  const columns: PublishedColumn[] = [
    ...old.columns.map((column) => {
      const field = source.fields[indexOf(column.name)];
      return widen(withSpellingOf(field, column), field ?? column);
    }),
    ...withStoredNames(added),
  ];
  // A column that has only words such as N/A is read as text, which one of another type cannot hold.
  const order = columns.map(({ name, type }) =>
    type !== 'text' && source.fields[indexOf(name)]?.blank ? -1 : indexOf(name),
  );
  return Promise.resolve({ plan: { ...old, columns }, rows: reordered(source, order) });
}
