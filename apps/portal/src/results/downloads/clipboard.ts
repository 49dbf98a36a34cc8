import type { ColumnInfo } from '../../../contract';
import type { Cell, Row } from '../../service/tap';
import { cellText, counted, isNumeric } from '../../site/format';

/** Pasting more than this hangs a spreadsheet. */
const MAX_CELLS = 2_000_000;

/** A spreadsheet would run text that begins like a formula, and cut it at a tab or a line break. */
function guarded(text: string): string {
  const safe = text.replace(/^(?=\s*[=+@-])/, "'");
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function pasted(cell: Cell | undefined, column: ColumnInfo): string {
  const text = cellText(cell);
  return isNumeric(column) && Number.isFinite(Number(text)) ? text : guarded(text);
}

/** A line of names and then the rows, with tabs between the cells. */
export function tabSeparated(
  table: { readonly columns: readonly ColumnInfo[]; readonly rows: readonly Row[] },
  rows: readonly number[],
  columns: readonly number[],
): string {
  if (rows.length * columns.length > MAX_CELLS)
    throw new Error(
      `The clipboard takes at most ${counted(MAX_CELLS, 'cell')}. Choose fewer rows or columns, or download a file.`,
    );
  const line = (text: (column: ColumnInfo, index: number) => string): string =>
    columns.map((index) => table.columns[index] && text(table.columns[index], index)).join('\t');
  const lines = rows.map((row) =>
    line((column, index) => pasted(table.rows[row]?.[index], column)),
  );
  return `${[line(({ name }) => guarded(name)), ...lines].join('\n')}\n`;
}
