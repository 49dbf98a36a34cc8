/** How much something was used. */
export interface Counts {
  readonly queries: number;
  readonly rows: number;
  /** Of the queries' results, before any compression on their way. */
  readonly resultBytes: number;
  readonly files: number;
  readonly fileBytes: number;
}

export const NO_USE: Counts = { queries: 0, rows: 0, resultBytes: 0, files: 0, fileBytes: 0 };

/** A join counts for each of its tables, so the archive has totals of its own, under this name. */
export const WHOLE_ARCHIVE = '';

export function sumOf(a: Counts, b: Counts): Counts {
  return {
    queries: a.queries + b.queries,
    rows: a.rows + b.rows,
    resultBytes: a.resultBytes + b.resultBytes,
    files: a.files + b.files,
    fileBytes: a.fileBytes + b.fileBytes,
  };
}
