import { AdqlError, diagnose, type Diagnostic, type Problem, type Span } from './diagnostics';

const MAX_DIAGNOSTICS = 20;

/** Collects what is wrong with one query. */
export class Reporter {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  constructor(
    readonly text: string,
    readonly strict: boolean,
  ) {}

  /** Notes an unknown name and goes on, so that the user learns of all at once. */
  report(span: Span, problem: Problem): void {
    if (this.errors.some((error) => error.span.start === span.start)) return;
    this.errors.push(diagnose(this.text, span, problem));
    if (this.errors.length === MAX_DIAGNOSTICS) this.throwIfAny();
  }

  fail(span: Span, cause: string, hint?: string): never {
    // This fault may only follow from an unknown name, so any of those is reported instead.
    this.throwIfAny();
    throw new AdqlError([diagnose(this.text, span, { cause, hint })]);
  }

  warn(span: Span, problem: Problem): void {
    const isNew = !this.warnings.some(
      ({ span: { start, end } }) => start === span.start && end === span.end,
    );
    if (isNew && this.warnings.length < MAX_DIAGNOSTICS)
      this.warnings.push(diagnose(this.text, span, problem));
  }

  throwIfAny(): void {
    if (this.errors.length === 0) return;
    throw new AdqlError(this.errors.toSorted((a, b) => a.span.start - b.span.start));
  }
}
