import { resolve } from 'node:path';
import { fingerprint, withMoreFiles, type LoadedFiles } from '../recipes/loaded-files';
import type { Revision } from '../revisions/revision';
import type { RowSource } from '../revisions/row-source';
import { isWithinAny } from '../sources/patterns';

// `ingest` records its files in the table's recipe, so that `export` can name them, and `apply` loses none.

type Origins = Promise<Revision['origins']>;

export async function originsOfLoad(request: RowSource): Origins {
  const { headers, keepNames, reading } = request;
  const readme = reading.readme && resolve(reading.readme);
  const source = {
    ...(await loadedFiles(request)),
    headers,
    keepNames,
    reading: { ...reading, readme },
  };
  return () => ({ source, updates: undefined });
}

export async function originsOfAppend(request: RowSource): Origins {
  const more = await loadedFiles(request);
  return ({ source }) => {
    // Rows from a table file are no source of a table of headers.
    if (!source || Boolean(source.headers) !== Boolean(request.headers)) return {};
    const scanned = new Set(source.headers ? source.patterns : []);
    const patterns = more.patterns.filter((path) => !isWithinAny(scanned, path));
    return { source: { ...source, ...withMoreFiles(source, { ...more, patterns }) } };
  };
}

export async function originsOfUpdate(request: RowSource): Origins {
  const more = await loadedFiles(request);
  return ({ updates }) => ({ updates: withMoreFiles(updates, more) });
}

async function loadedFiles({ paths, headers, reading }: RowSource): Promise<LoadedFiles> {
  const files = headers ? [] : await fingerprint(paths, reading);
  return {
    patterns: paths.map((path) => resolve(path)),
    files: files.map((file) => ({ ...file, isByHand: true })),
  };
}
