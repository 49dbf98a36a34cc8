import { createHash } from 'node:crypto';
import { invalid, quoted } from '../../errors';

/** As many as the portal holds. The numbers of an extract's rows are in memory while it is cut. */
export const MAX_EXTRACT_ROWS = 200_000;

/** Some rows and columns of a job's result, counted from 0, in the order in which they are wanted. */
export interface Extract {
  /** Without it, all rows as they are stored. */
  readonly rows?: readonly number[] | undefined;
  readonly columns?: readonly number[] | undefined;
}

/** An extract as a caller asks for it, with lists such as `7,0-3,12`. Without either, it is the whole result. */
export interface ExtractRequest {
  readonly format: string;
  readonly rows: string | undefined;
  readonly columns: string | undefined;
}

export function readExtract(
  { rows, columns }: Pick<ExtractRequest, 'rows' | 'columns'>,
  size: { readonly rows: number; readonly columns: number },
): Extract {
  return {
    rows: rows === undefined ? undefined : readNumbers(rows, 'row', size.rows),
    columns: columns === undefined ? undefined : readNumbers(columns, 'column', size.columns),
  };
}

function readNumbers(list: string, noun: string, count: number): number[] {
  const parameter = `${noun.toUpperCase()}S`;
  const numbers = new Set<number>();
  for (const [item] of list.matchAll(/[^,]+/g)) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item.trim()) ?? [];
    if (!(Number(first) <= Number(last)))
      throw invalid(`${parameter} must be a list such as 7,0-3,12, but it has ${quoted(item)}.`);
    if (Number(last) >= count)
      throw invalid(
        `${parameter} has ${quoted(item)}, but the result has ${count} ${noun}s, counted from 0.`,
      );
    for (let number = Number(first); number <= Number(last); number++) {
      if (numbers.has(number)) throw invalid(`${parameter} names ${noun} ${number} twice.`);
      if (numbers.add(number).size > MAX_EXTRACT_ROWS)
        throw invalid(`${parameter} names more than the limit of ${MAX_EXTRACT_ROWS} ${noun}s.`);
    }
  }
  if (numbers.size === 0) throw invalid(`${parameter} names no ${noun}.`);
  return [...numbers];
}

/** The same request always has the same key, so its file is written only once. */
export function keyOfExtract({ format, rows, columns }: ExtractRequest): string | undefined {
  if (rows === undefined && columns === undefined) return undefined;
  return createHash('sha256')
    .update(JSON.stringify([format, rows, columns]))
    .digest('hex');
}

export function isExtractKey(text: string): boolean {
  return /^[0-9a-f]{64}$/.test(text);
}
