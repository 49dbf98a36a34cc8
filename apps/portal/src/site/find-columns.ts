import type { ColumnInfo } from '../../contract';

/**
 * The columns whose names, descriptions or UCDs have all the typed words. An exact name comes first
 * and empty columns last. Between them, a match in the name beats one in the description.
 */
export function findColumns<Column extends ColumnInfo>(
  columns: readonly Column[],
  typed: string,
  isEmpty: (column: Column) => boolean = () => false,
): Column[] {
  const wanted = typed.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = (column: Column): number => {
    const name = column.name.toLowerCase();
    if (name === wanted) return 0;
    if (isEmpty(column)) return 4;
    if (name.startsWith(wanted)) return 1;
    return name.includes(wanted) ? 2 : 3;
  };
  return columns
    .filter(({ name, description, ucd }) => {
      const text = [name, description, ucd].join(' ').toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => rank(a) - rank(b));
}
