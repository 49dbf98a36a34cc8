import { ArchiveError } from '@almagest/archive';
import type { IncomingTable, PlainText } from '@almagest/formats';
import { tableAsText } from './table-as-text';

// A list is held whole, here and in the browser, which shows each line of it.
const MAX_LINES = 100_000;
const MAX_CHARACTERS = 16_000_000;

export interface ListLines {
  readonly lines: readonly string[];
  readonly notes: readonly string[];
}

/** A file of any format becomes text, so that its user can mend a line and share the list in a link. */
export async function linesOf(content: IncomingTable | PlainText): Promise<ListLines> {
  const text = 'lines' in content ? content : tableAsText(content);
  const lines: string[] = [];
  let characters = 0;
  for await (const batch of text.lines())
    for (const line of batch) {
      if (lines.push(line) > MAX_LINES) throw tooLong(`${MAX_LINES} lines`);
      if ((characters += line.length) > MAX_CHARACTERS)
        throw tooLong(`${MAX_CHARACTERS} characters`);
    }
  return { lines, notes: text.notes };
}

function tooLong(limit: string): ArchiveError {
  return new ArchiveError(
    'too-large',
    `The list is longer than the limit of ${limit}. Split it, or upload it in the ADQL editor.`,
  );
}
