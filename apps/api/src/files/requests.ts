import { readChoice, type RequestParameters } from '../http/parameters';

export type View = 'PREVIEW' | 'HEADER';
export type SelectionFormat = 'ZIP' | 'URLS' | 'CURL' | 'JSON';

/** Which files a caller wants, and in which form. */
export interface SelectionRequest {
  readonly paths: readonly string[];
  /** ADQL that selects more paths. */
  readonly query: string | undefined;
  readonly format: SelectionFormat;
}

export function readSelectionRequest(parameters: RequestParameters): SelectionRequest {
  return {
    paths: parameters
      .all('file')
      .flatMap((lines) => lines.split(/\r?\n/))
      .filter(Boolean),
    query: parameters.get('query'),
    format: readChoice(parameters, 'format', ['ZIP', 'URLS', 'CURL', 'JSON']) ?? 'ZIP',
  };
}

/** Undefined asks for the file itself. */
export function readView(parameters: RequestParameters): View | undefined {
  return readChoice(parameters, 'view', ['PREVIEW', 'HEADER']);
}
