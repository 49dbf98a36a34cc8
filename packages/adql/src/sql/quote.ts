// COPY takes no bind parameters, so every name and value enters SQL through this file.

export function quoteIdentifier(name: string): string {
  return `"${withoutNul(name).replaceAll('"', '""')}"`;
}

/** The result reads the same whatever `standard_conforming_strings` says. */
export function quoteLiteral(text: string): string {
  const quoted = `'${withoutNul(text).replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

/** A NUL would end the statement early in PostgreSQL's protocol. */
function withoutNul(text: string): string {
  if (text.includes('\0')) throw new RangeError('PostgreSQL cannot hold the character U+0000');
  return text;
}
