import type { OpenFile } from '@almagest/formats';

// KOA and the NASA Exoplanet Archive run nexsciTAP, which prints its VOTables without an XML library.
// This file mends those that no parser would take.

/** It writes rows in batches, and the closing tags only after a batch that is not full. */
export const BATCH_ROWS = 10_000;

const CLOSING_TAGS = '</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>';

/** Adds the closing tags to a document that stops after a whole row, and tells whether it did. */
export async function closeAfterLastRow(file: OpenFile): Promise<boolean> {
  const tail = await file.read(Math.max(0, file.size - 64), 64);
  const isOpen = /<\/TR>\s*$/.test(tail.toString('latin1'));
  if (isOpen) await file.append(Buffer.from(CLOSING_TAGS));
  return isOpen;
}

/** Far more than its longest row. */
const MAX_HELD_LENGTH = 4 * 1024 * 1024;

/** The document with its texts escaped, and with VOTable's names for its types. */
export async function* mended(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let held = '';
  for await (const chunk of chunks) {
    held += decoder.decode(chunk, { stream: true });
    const end = held.length > MAX_HELD_LENGTH ? held.length : held.lastIndexOf('</TR>\n');
    if (end <= 0) continue;
    yield Buffer.from(mend(held.slice(0, end)));
    held = held.slice(end);
  }
  yield Buffer.from(mend(held + decoder.decode()));
}

const TEXT_OR_TAG = /<(TD|DESCRIPTION)><!\[CDATA\[([^]*?)\]\]><\/\1>|<FIELD .*|<\?xml .*/g;

function mend(xml: string): string {
  return xml.replace(TEXT_OR_TAG, (tag, element?: string, text: string = '') => {
    // A text is put into CDATA as it is, even if it has `]]>` or a control character.
    if (element) return `<${element}>${escaped(text)}</${element}>`;
    // Only XML 1.1 can carry control characters.
    if (tag.startsWith('<?xml')) return tag.replace('version="1.0"', 'version="1.1"');
    return tag
      .replace('datatype="longlong"', 'datatype="long"')
      .replace(/(?<= name="[^"]*" unit=").*(?="\/?>$)/, escaped);
  });
}

function escaped(text: string): string {
  return text.replace(/[<>&"\p{Cc}\u2028]/gu, (character) => `&#${character.charCodeAt(0)};`);
}
