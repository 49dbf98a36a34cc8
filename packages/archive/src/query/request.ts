import { findFormat, FORMATS, type Format } from '@almagest/formats';
import type { Config } from '../config/config';
import { invalid, quoted } from '../errors';
import { readUploads, type UploadDeclaration } from './uploads/declarations';

/** TAP's parameters, with their names in lower case. */
export type Parameters = Readonly<Partial<Record<string, string>>>;

export interface OutputFormat {
  readonly format: Format;
  readonly mediaType: string;
}

export interface QueryRequest extends OutputFormat {
  readonly query: string;
  readonly maxRows: number;
  readonly uploads: readonly UploadDeclaration[];
  /** astroquery takes column names from VOTable's IDs. */
  readonly namesAsIds: boolean;
}

export function readQueryRequest(parameters: Parameters, config: Config): QueryRequest {
  const { query, lang = 'ADQL', request = 'doQuery', maxrec, upload, tapclient } = parameters;
  if (request.toLowerCase() !== 'doquery')
    throw invalid(`Unknown REQUEST ${quoted(request)}. Use doQuery, or leave it out.`);
  if (!/^ADQL(-2\.[01])?$/i.test(lang.trim()))
    throw invalid(`Unknown query language ${quoted(lang)}. Use LANG=ADQL.`);
  if (query === undefined) throw invalid('The parameter QUERY is missing.');
  return {
    query,
    ...readOutputFormat(requestedFormat(parameters)),
    maxRows: readMaxRows(maxrec, config),
    uploads: readUploads(upload),
    namesAsIds: tapclient !== undefined,
  };
}

export function requestedFormat({ responseformat, format }: Parameters): string | undefined {
  return responseformat || format || undefined;
}

export function readOutputFormat(name = 'votable'): OutputFormat {
  const found = findFormat(name);
  if (!found)
    throw invalid(
      `Unknown format ${quoted(name)}. Use one of ${FORMATS.map(({ names }) => names[0]).join(', ')}.`,
    );
  return found;
}

function readMaxRows(text: string | undefined, { defaultRows, maxRows }: Config): number {
  const rows = Number(text?.trim() || -1);
  if (!Number.isInteger(rows) || rows < -1)
    throw invalid(`MAXREC must be a whole number of rows, not ${quoted(text ?? '')}.`);
  return Math.min(rows === -1 ? defaultRows : rows, maxRows);
}

export function requireRoomFor(columns: number, { names, maxColumns = Infinity }: Format): void {
  if (columns > maxColumns)
    throw invalid(
      `The format ${names[0]} holds at most ${maxColumns} columns, and the result has ${columns}.`,
    );
}
