import { invalid, publicName, quoted, type PublishedTable } from '@almagest/archive';
import { storedColumn, textArray } from '@almagest/archive/publishing';
import type { Decision } from './decisions';

type Table = Pick<PublishedTable, 'schema' | 'name' | 'columns'>;
type Subject = Pick<Decision, 'column' | 'value'>;

export function byColumn<D extends Subject>(decisions: readonly D[]): Map<string, D[]> {
  const groups = new Map<string, D[]>();
  for (const decision of decisions)
    if (!groups.get(decision.column)?.push(decision)) groups.set(decision.column, [decision]);
  return groups;
}

/** The SQL condition for the rows that these decisions are about. */
export function concernedBy(table: Table, decisions: readonly Subject[]): string {
  const tests = [...byColumn(decisions)]
    .filter(([column]) => table.columns.some(({ name }) => name === column))
    .map(([column, some]) => {
      const values = textArray(some.map(({ value }) => value));
      return `${storedColumn(table, column)}::text = ANY (${values})`;
    });
  return `(${tests.join(' OR ') || 'false'})`;
}

/** A decision that could no longer find its rows would lapse without a word. */
export function requireColumnsOf(decisions: readonly Decision[], table: Table): void {
  const lost = decisions.find(({ column }) => !table.columns.some(({ name }) => name === column));
  if (!lost) return;
  const name = publicName(table);
  const undoing =
    lost.action === 'withdraw'
      ? `almagest reinstate ${name} ${lost.value}`
      : `almagest embargo unset ${name} --${lost.subject} ${lost.value}`;
  throw invalid(
    `A decision on the ${lost.subject} ${quoted(lost.value)} needs the column ${lost.column}, which ${name} would not have. Nothing was changed. To end that decision, run: ${undoing}`,
  );
}
