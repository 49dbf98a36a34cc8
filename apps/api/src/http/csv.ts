/** One line of CSV, without its end. Text that a spreadsheet would run as a formula gets a `'` in front. */
export function csvLine(cells: readonly (string | number | undefined)[]): string {
  return cells
    .map((cell) => (typeof cell === 'string' ? csvText(cell) : String(cell ?? '')))
    .join();
}

function csvText(text: string): string {
  const inert = text.replace(/^(?=\s*[=+@-]|[\t\r])/, "'");
  return /[",;\t\r\n]|^[ ']| $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
