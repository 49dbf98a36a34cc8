import { AdqlError, translate, type Translation } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import { catalogOf, enclosed } from '@almagest/archive/publishing';
import { columnName } from './names';

type Table = Pick<PublishedTable, 'schema' | 'name' | 'columns'>;

/** A SELECT of an ADQL expression's value for one row, which the SQL around it calls `loaded_row`. */
export function translateForRow(
  expression: string,
  table: Table,
  refuse: (cause: string) => Error,
): Translation {
  if (/\bselect\b/i.test(withoutQuoted(expression)))
    throw refuse('It can use only the values of its own row, and no subquery.');
  const catalog = catalogOf(table, 'SELECT loaded_row.*');
  const [value, from] = [enclosed(expression), `FROM ${publicName(table)}`];
  try {
    const translation = translate(`SELECT ${value} ${from}`, catalog);
    // This refuses an aggregate, which would see one row only.
    translate(`SELECT 1 ${from} WHERE ${value} IS NULL`, catalog);
    return translation;
  } catch (error) {
    if (!(error instanceof AdqlError)) throw error;
    throw refuse(
      error.message.replace(/ \(line \d+, column \d+\)/g, '').replace(' in WHERE', ' here'),
    );
  }
}

export function withoutQuoted(expression: string): string {
  return expression.replace(/'[^']*'|"[^"]*"/g, '');
}

/** All that may name a column in some ADQL, as plain names. */
export function wordsOf(expression: string): Set<string> {
  return new Set(expression.match(/"[^"]+"|\w+/g)?.map(columnName));
}
