import { inertLine } from './printed-text';
import { say } from './terminal';

export type Cell = string | number;

/** Prints rows in columns. Those of numbers are aligned to the right. */
export function sayTable(header: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const lines = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? cell.toLocaleString('en') : inertLine(cell))),
  );
  const widths = header.map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column]?.length ?? 0), 0),
  );
  const pad = (text: string, column: number): string =>
    typeof rows[0]?.[column] === 'number'
      ? text.padStart(widths[column] ?? 0)
      : text.padEnd(widths[column] ?? 0);
  for (const line of lines) say(line.map(pad).join('  ').trimEnd());
}
