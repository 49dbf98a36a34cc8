import { cellText } from '../site/format';
import { textLiteral, type Test } from './test';

interface Options {
  readonly keepsCase?: boolean;
  /** In the pieces, `?` stands for any one character. */
  readonly hasGaps?: boolean;
}

/** A text as a part of a regular expression. */
export function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** Text with these pieces in this order. An empty first or last piece leaves that end open. */
export function madeOf(pieces: readonly string[], { keepsCase, hasGaps }: Options = {}): Test {
  // One expression for each piece, since one for all could take very long to fail.
  const expressions = pieces.map((piece, place) => {
    const source = (hasGaps ? piece.split('?') : [piece]).map(literally).join('.');
    const [start, end] = [place === 0 ? '^' : '', place === pieces.length - 1 ? '$' : ''];
    return new RegExp(start + source + end, keepsCase ? 'gsu' : 'gisu');
  });
  return {
    matches(cell) {
      const text = cellText(cell);
      let end = 0;
      for (const expression of expressions) {
        expression.lastIndex = end;
        if (!expression.test(text)) return false;
        end = expression.lastIndex;
      }
      return cell !== null;
    },
    toAdql(name) {
      const escapes = pieces.some((piece) => /[%_]/.test(piece));
      const joined = pieces
        .map((piece) => (escapes ? piece.replace(/[%_!]/g, '!$&') : piece))
        .join('%');
      const pattern = textLiteral(hasGaps ? joined.replaceAll('?', '_') : joined);
      return `${name} ${keepsCase ? 'LIKE' : 'ILIKE'} ${pattern}${escapes ? " ESCAPE '!'" : ''}`;
    },
  };
}

export function containing(text: string): Test {
  return madeOf(['', text, '']);
}

export function isPattern(text: string): boolean {
  return /[*%?]/.test(text) && /[^*%\s]/.test(text);
}

/** In a pattern, `*` and `%` stand for anything, and `?` for one character. */
export function fitting(pattern: string, { keepsCase = true } = {}): Test {
  if (!/[*%?]/.test(pattern) || /\[.+\]/.test(pattern))
    throw new Error(
      'A pattern has * for anything, or ? for one character. No other sign has a meaning.',
    );
  return madeOf(pattern.split(/[*%]/), { keepsCase, hasGaps: true });
}
