export const NOTES_NAME = 'NOTES.txt';

/** What was assumed in reading a query's uploads. A note may quote a cell, so each is held to one line. */
export function noteLines(notes: readonly string[]): string[] {
  if (notes.length === 0) return [];
  return ['How the upload was read:', ...notes.map((note) => note.replace(/\p{Cc}/gu, '?'))];
}

export function notesFile(notes: readonly string[]): Buffer {
  return Buffer.from(`${noteLines(notes).join('\n')}\n`);
}
