import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

export const KEYWORDS =
  `SELECT DISTINCT TOP FROM WHERE AND OR NOT AS JOIN INNER LEFT RIGHT FULL OUTER CROSS NATURAL ON USING
  GROUP BY HAVING ORDER ASC DESC NULLS FIRST LAST OFFSET UNION INTERSECT EXCEPT ALL WITH IN IS NULL LIKE ILIKE ESCAPE
  BETWEEN EXISTS CASE WHEN THEN ELSE END CAST`.split(/\s+/);

const tokens = StreamLanguage.define({
  languageData: { commentTokens: { line: '--' } },
  token(stream) {
    if (stream.match(/^--.*/)) return 'comment';
    if (stream.match(/^'([^']|'')*'?/)) return 'string';
    if (stream.match(/^"([^"]|"")*"?/)) return null;
    if (stream.match(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i)) return 'number';
    if (!stream.eatWhile(/\w/)) {
      stream.next();
      return null;
    }
    if (KEYWORDS.includes(stream.current().toUpperCase())) return 'keyword';
    return stream.match(/^\s*\(/, false) ? 'variableName.function' : null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.function(tags.variableName), color: 'var(--violet)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: tags.number, color: 'var(--warm)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

export const adqlLanguage: Extension = [tokens, syntaxHighlighting(colours)];
