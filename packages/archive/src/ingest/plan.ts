import type { Field } from '@almagest/formats';
import type { PublishedColumn, TableName } from '../catalog/metadata';
import { findPosition, type Position } from '../catalog/position';
import { withStoredNames } from '../database/copy-in';
import { columnNames } from './names';

/** `btree` serves comparisons and ranges; `trigram` serves LIKE with a wildcard in front. */
export interface IndexChoice {
  readonly kind: 'btree' | 'trigram';
  readonly column: string;
}

/** What the operator states instead of leaving it to be worked out. */
export interface TableChoices {
  readonly description?: string | undefined;
  readonly indexes?: readonly IndexChoice[];
  readonly principal?: readonly string[];
}

/** All that is decided about a table before it is loaded. */
export interface TablePlan extends TableName {
  readonly description: string | undefined;
  readonly columns: readonly PublishedColumn[];
  readonly position: Position<PublishedColumn> | undefined;
  readonly indexes: readonly IndexChoice[];
}

export function planTable(
  name: TableName,
  fields: readonly Field[],
  choices: TableChoices,
): TablePlan {
  const { description, indexes = [], principal } = choices;
  const names = columnNames(fields.map((field) => field.name));
  const named = withStoredNames(
    fields.map((field, index) => ({ ...field, name: names[index] ?? field.name })),
  );
  const found = findPosition(named);

  const columns = named.map((column): PublishedColumn => {
    const axis = column === found?.ra ? 'ra' : column === found?.dec ? 'dec' : undefined;
    return {
      ...column,
      ...(axis && { unit: column.unit ?? 'deg', ucd: `pos.eq.${axis};meta.main` }),
      indexed: axis !== undefined || indexes.some((index) => index.column === column.name),
      principal: principal?.includes(column.name) ?? true,
    };
  });
  return { ...name, description, columns, position: findPosition(columns), indexes };
}
