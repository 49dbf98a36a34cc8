import { ArchiveError } from '@almagest/archive';
import {
  FormatError,
  readTableOrText,
  type IncomingTable,
  type OpenFile,
  type PlainText,
  type ReadOptions,
} from '@almagest/formats';
import { tableAsText } from './table-as-text';

// A list is held whole, here and in the browser, which shows each line of it.
const MAX_LINES = 100_000;
const MAX_CHARACTERS = 16_000_000;

export interface ListLines {
  readonly lines: readonly string[];
  readonly notes: readonly string[];
  /** The file has other sheets or tables than the one that was read. */
  readonly hasOthers: boolean;
}

/** A file of any format becomes text, so that its user can mend a line and share the list in a link. */
export async function readLines(file: OpenFile, options: ReadOptions): Promise<ListLines> {
  try {
    return await linesOf(await readTableOrText(file, options));
  } catch (error) {
    if (!(error instanceof FormatError) || error.option !== 'pick' || options.pick) throw error;
    // A workbook often has a sheet of remarks too. The form shows what was read, and offers the others.
    const first = await readLines(file, { ...options, pick: '1' }).catch(() => undefined);
    options.signal?.throwIfAborted();
    const note = error.message.replace(/ Only one can be read\.$/, '');
    const outcome = first ? 'The first was read.' : 'The first cannot be read.';
    return { lines: first?.lines ?? [], notes: [`${note} ${outcome}`], hasOthers: true };
  }
}

async function linesOf(content: IncomingTable | PlainText): Promise<ListLines> {
  const text = 'lines' in content ? content : tableAsText(content);
  const lines: string[] = [];
  let characters = 0;
  for await (const batch of text.lines())
    for (const line of batch) {
      if (lines.push(line) > MAX_LINES) throw tooLong(`${MAX_LINES} lines`);
      if ((characters += line.length) > MAX_CHARACTERS)
        throw tooLong(`${MAX_CHARACTERS} characters`);
    }
  return {
    lines,
    // Some notes end in advice for the command line.
    notes: text.notes.map((note) => note.replace(/(?<=\.) [^.]* --[a-z].*$/, '')),
    hasOthers: text.notes.some((note) => note.includes('--pick')),
  };
}

function tooLong(limit: string): ArchiveError {
  return new ArchiveError(
    'too-large',
    `The list is longer than the limit of ${limit}. Split it, or upload it in the ADQL editor.`,
  );
}
