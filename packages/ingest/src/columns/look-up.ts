import { quoteIdentifier } from '@almagest/adql';
import { invalid, quoted, type PublishedColumn, type PublishedTable } from '@almagest/archive';

type HasColumns = Pick<PublishedTable, 'columns'>;

/** A descriptor's names are in lower case, and those of an operator's own table may not be. */
export function findColumn({ columns }: HasColumns, name: string): PublishedColumn | undefined {
  return (
    columns.find((candidate) => candidate.name === name) ??
    columns.find((candidate) => candidate.name.toLowerCase() === name)
  );
}

export function columnsNamed(table: HasColumns, names: readonly string[]): PublishedColumn[] {
  return names.map((name) => {
    const column = findColumn(table, name);
    if (!column)
      throw invalid(
        `The descriptor names the column ${quoted(name)}, which the table does not have.`,
      );
    return column;
  });
}

/** The columns' names as SQL writes them. */
export function storedColumns(table: HasColumns, names: readonly string[]): string[] {
  return columnsNamed(table, names).map(({ storedAs }) => quoteIdentifier(storedAs));
}
