import { visit, type Document } from 'yaml';

// YAML's own messages say what its parser met. These say what a person is likely to have done.

export interface SyntaxFault {
  readonly offset: number;
  readonly message: string;
}

const QUOTES =
  'A text needs quotes if it has ": " or " #", begins with a sign, or has a comma within braces.';

export function findSyntaxFault(document: Document, text: string): SyntaxFault | undefined {
  const [error] = document.errors;
  if (!error) return findMisreading(document);
  const [offset] = error.pos;
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
  // The first line of the message has the cause and the place. The others quote the file.
  const cause = `${error.message.replace(/ at line \d+, column \d+:?[^]*/, '')}.`;
  if (line.includes('\u00A0'))
    return { offset, message: 'This line has a no-break space. Use a plain one.' };
  if (line.startsWith('```')) return { offset, message: 'Leave out the lines with ```.' };
  const isOfText = [
    'BLOCK_AS_IMPLICIT_KEY',
    'MISSING_CHAR',
    'UNEXPECTED_TOKEN',
    'BAD_SCALAR_START',
  ].includes(error.code);
  return { offset, message: isOfText ? `${cause} ${QUOTES}` : cause };
}

/** Valid YAML that is hardly what was meant. */
function findMisreading(document: Document): SyntaxFault | undefined {
  const faults: SyntaxFault[] = [];
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document))
        faults.push({
          offset: alias.range?.[0] ?? 0,
          message: `No anchor is called "${alias.source}". A path that begins with * needs quotes.`,
        });
    },
    Scalar(_, { type, comment, range }) {
      if (type === 'PLAIN' && /^\d/.test(comment ?? ''))
        faults.push({
          offset: range?.[0] ?? 0,
          message: `YAML would cut this text off at its #. Put it in quotes, or put a space after the # of a comment.`,
        });
    },
  });
  return faults[0];
}
