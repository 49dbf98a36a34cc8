// Between double quotes, a typed text is taken as it is.

export function valueIn(text: string): string {
  const value = text.trim().replace(/^"(.*)"$/, '$1');
  if (!value) throw new Error('A value is missing.');
  return value;
}

export function splitOutsideQuotes(text: string, separator: RegExp): string[] {
  const masked = text.replace(/"[^"]*"/g, (quoted) => '_'.repeat(quoted.length));
  const parts: string[] = [];
  let start = 0;
  for (const { index, 0: mark } of masked.matchAll(separator)) {
    if (index > 0 || mark.trim()) parts.push(text.slice(start, index));
    start = index + mark.length;
  }
  return [...parts, text.slice(start)].map((part) => part.trim());
}
