import type { ClipboardEvent } from 'react';

/**
 * The field's text with a pasted column put in as a list, since a field would join its lines with spaces.
 * Undefined for one line, which the browser pastes itself.
 */
export function withPastedList(
  event: ClipboardEvent<HTMLInputElement>,
  asItem: (line: string) => string,
  separator: ',' | ' |',
): string | undefined {
  const lines = event.clipboardData
    .getData('text')
    .split(/[\r\n\t]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  if (lines.length < 2) return undefined;
  event.preventDefault();
  const { value, selectionStart, selectionEnd } = event.currentTarget;
  const [before, after] = [value.slice(0, selectionStart ?? 0), value.slice(selectionEnd ?? 0)].map(
    (text) => text.replace(/^[\s,|]+|[\s,|]+$/g, ''),
  );
  return [before, ...lines.map(asItem), after].filter(Boolean).join(`${separator} `);
}
