import { invalid, readUploads, type SelectionQuery, type Wanted } from '@almagest/archive';
import { readChoice, toChoice, type RequestParameters } from '../http/parameters';

export type View = 'PREVIEW' | 'HEADER';
export type SelectionFormat = 'ZIP' | 'URLS' | 'CURL' | 'JSON';

/** Which files a caller wants, and in which form. */
export interface SelectionRequest {
  readonly paths: readonly string[];
  /** ADQL that selects more paths. */
  readonly query: SelectionQuery | undefined;
  readonly format: SelectionFormat;
  /** What is to come with each of them. */
  readonly wanted: Wanted | undefined;
}

/** Paths are read up to the first that is past the limit. */
export function readSelectionRequest(
  parameters: RequestParameters,
  maxFiles: number,
): SelectionRequest {
  return {
    paths: firstLines(parameters.all('file'), maxFiles + 1),
    query: readSelectionQuery(parameters),
    format: readChoice(parameters, 'format', ['ZIP', 'URLS', 'CURL', 'JSON']) ?? 'ZIP',
    wanted: readWanted(parameters),
  };
}

/** WITH may be repeated, or have a list. */
function readWanted(parameters: RequestParameters): Wanted | undefined {
  const words = parameters
    .all('with')
    .flatMap((list) => list.match(/[^\s,]+/g) ?? [])
    .map((word) => toChoice(word, 'with', ['CALIBRATIONS', 'PRODUCTS']));
  if (words.length === 0) return undefined;
  return { calibrations: words.includes('CALIBRATIONS'), products: words.includes('PRODUCTS') };
}

/** QUERY, with uploads as TAP takes them. */
export function readSelectionQuery(parameters: RequestParameters): SelectionQuery | undefined {
  const [query, uploads] = [parameters.get('query'), readUploads(parameters.get('upload'))];
  if (query !== undefined)
    return { query, uploads, parts: (name) => Promise.resolve(parameters.files.get(name)) };
  if (uploads.length > 0) throw invalid('UPLOAD needs a QUERY that joins it with the table.');
  return undefined;
}

/** Undefined asks for the file itself. */
export function readView(parameters: RequestParameters): View | undefined {
  return readChoice(parameters, 'view', ['PREVIEW', 'HEADER']);
}

/** Empty lines are left out. */
function firstLines(texts: readonly string[], count: number): string[] {
  const lines: string[] = [];
  for (const text of texts)
    for (const [line] of text.matchAll(/[^\n]+/g)) {
      if (line !== '\r') lines.push(line.replace(/\r$/, ''));
      if (lines.length === count) return lines;
    }
  return lines;
}
