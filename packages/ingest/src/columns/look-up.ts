import { quoteIdentifier } from '@almagest/adql';
import { invalid, quoted, type PublishedTable } from '@almagest/archive';
import { Misstatement } from '../yaml/misstatement';
import { columnName, spellingOf, type Named } from './names';

const [COLUMNS_LISTED, NEAREST_LISTED] = [40, 8];

type HasColumns = Pick<PublishedTable, 'columns'>;

/** The column that a descriptor means: by its name, else by its spelling in the file, else in any case and punctuation. */
export function findColumn<F extends Named>(
  { columns }: { readonly columns: readonly F[] },
  written: string,
): F | undefined {
  const plain = columnName(written);
  const exact =
    columns.find(({ name }) => name === written) ??
    columns.find(({ spelling }) => spelling === written) ??
    columns.find(({ name }) => name === plain);
  if (exact) return exact;
  const alike = columns.filter(({ name }) => columnName(name) === plain);
  if (alike.length > 1)
    throw invalid(
      `The descriptor's ${quoted(written)} could be the column ${alike.map((twin) => quoted(spellingOf(twin))).join(' or ')}. Spell it exactly.`,
    );
  return alike[0];
}

export function columnsNamed<F extends Named>(
  table: { readonly columns: readonly F[] },
  names: readonly string[],
): F[] {
  return names.map((name) => {
    const column = findColumn(table, name);
    if (!column)
      throw new Misstatement(
        `The descriptor names the column ${quoted(name)}, which the table does not have. ${describeChoices(table.columns, name)}`,
        [name],
      );
    return column;
  });
}

/** The columns that there are. Of many, those that are most like the one that is missing. */
export function describeChoices(columns: readonly Named[], written: string): string {
  const names = columns.map(({ name }) => name);
  if (names.length <= COLUMNS_LISTED) return `Its columns are ${names.join(', ')}.`;
  const pairsOf = (name: string): string[] =>
    Array.from(` ${name}`, (_, index) => ` ${name.toLowerCase()} `.slice(index, index + 2));
  const wanted = new Set(pairsOf(written));
  const likeness = (name: string): number =>
    pairsOf(name).filter((pair) => wanted.has(pair)).length / (wanted.size + name.length);
  const nearest = names.toSorted((a, b) => likeness(b) - likeness(a)).slice(0, NEAREST_LISTED);
  return `Of its ${names.length} columns, the most alike are ${nearest.join(', ')}.`;
}

/** The columns' names as SQL writes them. */
export function storedColumns(table: HasColumns, names: readonly string[]): string[] {
  return columnsNamed(table, names).map(({ storedAs }) => quoteIdentifier(storedAs));
}
