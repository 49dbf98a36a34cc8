/** A stretch of the query text, as offsets in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  /** What is wrong, where, and what to do. */
  readonly message: string;
  readonly span: Span;
  readonly line: number;
  readonly column: number;
}

/** What is wrong, without a closing full stop, and a sentence of advice. */
export interface Problem {
  readonly cause: string;
  readonly hint?: string | undefined;
}

/** Thrown for any query that cannot be translated. */
export class AdqlError extends Error {
  override readonly name = 'AdqlError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join('\n'));
  }
}

export function diagnose(text: string, span: Span, { cause, hint }: Problem): Diagnostic {
  const lines = text.slice(0, span.start).split(/\r\n?|\n/);
  const line = lines.length;
  const column = (lines.at(-1)?.length ?? 0) + 1;
  const message = `${cause} (line ${line}, column ${column}).${hint ? ` ${hint}` : ''}`;
  return { message, span, line, column };
}

export function fail(text: string, span: Span, cause: string, hint?: string): never {
  throw new AdqlError([diagnose(text, span, { cause, hint })]);
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** Quotes a piece of the user's text for a message, cut to a readable length. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}
