import { posting, promptly, request } from './http';
import { keepUploadsOf, type Upload } from './kept-files';

/** A 64-bit integer that a double would round stays text. */
export type Cell = string | number | boolean | null | readonly Cell[];
export type Row = readonly Cell[];

export type { Upload };

export interface NewJob {
  readonly query: string;
  readonly uploads: readonly Upload[];
  readonly name?: string | null | undefined;
  /** MAXREC. */
  readonly maxRows?: string | null | undefined;
}

export interface JsonTable {
  readonly metadata: readonly {
    readonly name: string;
    readonly datatype: string;
    readonly arraysize: string | null;
    readonly xtype: string | null;
  }[];
  readonly data: readonly Row[];
}

const TEXT_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=[[,])-?\d{16,}(?=[\],])/g;

export function parseTable(json: string): JsonTable {
  const exact = /[[,]-?\d{16}/.test(json)
    ? json.replace(TEXT_OR_LONG_INTEGER, (token) => (token.startsWith('"') ? token : `"${token}"`))
    : json;
  return JSON.parse(exact) as JsonTable;
}

/** The parameters of a request, with uploads as TAP takes them. */
export function formOf(fields: Record<string, string>, uploads: readonly Upload[] = []): FormData {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  for (const [index, { name, file }] of uploads.entries()) {
    body.append('upload', `${name},param:file${index}`);
    body.append(`file${index}`, file);
  }
  return body;
}

export function withUploads(
  fields: Record<string, string>,
  uploads: readonly Upload[],
): RequestInit {
  return uploads.length === 0 ? posting(fields) : { method: 'POST', body: formOf(fields, uploads) };
}

export async function querySync(
  query: string,
  uploads: readonly Upload[] = [],
  signal?: AbortSignal,
): Promise<JsonTable> {
  const response = await request('/tap/sync', {
    ...withUploads({ query, format: 'json' }, uploads),
    signal,
  });
  return parseTable(await response.text());
}

/** Starts a job, and gives its id. BINARY2 is the quickest format to write; others follow on demand. */
export async function startJob({ query, uploads, name, maxRows }: NewJob): Promise<string> {
  const fields = {
    query,
    phase: 'RUN',
    format: 'votable/b2',
    ...(name && { runid: name }),
    ...(maxRows && { maxrec: maxRows }),
  };
  const { url } = await request('/tap/async', withUploads(fields, uploads));
  const id = url.slice(url.lastIndexOf('/') + 1);
  if (uploads.length > 0) await keepUploadsOf(id, uploads);
  return id;
}

export async function abortJob(id: string): Promise<void> {
  await request(`/tap/async/${id}/phase`, promptly(posting({ phase: 'ABORT' })));
}

export async function runPendingJob(id: string): Promise<void> {
  await request(`/tap/async/${id}/phase`, promptly(posting({ phase: 'RUN' })));
}

export async function deleteJobs(ids: readonly string[]): Promise<void> {
  await request('/tap/deletejobs', posting({ job_ids: ids.join() }));
}
