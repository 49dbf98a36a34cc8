/** A text as ADQL writes it. The parser decides what it means, so this can only quote. */
export function adqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
