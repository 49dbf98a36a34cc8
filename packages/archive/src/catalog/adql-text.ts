/** A string literal for ADQL that the service writes itself. It is parsed and checked like any user's query. */
export function adqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
