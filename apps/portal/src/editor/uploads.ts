import { formatName, type Column, type DataType } from '@almagest/adql';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { keep, readKept, useKept } from '../service/kept';
import { copyOf, keepFiles, keptFiles, type Upload } from '../service/kept-files';
import { querySync, type JsonTable } from '../service/tap';
import type { KnownTable } from './assistance';

/** Under this, each tab keeps the key of its editor's files. It changes whenever they do. */
const FILES_KEY = 'editor files';

type Uploads = readonly Upload[];

/** Ends when all changes that were begun have. Keeping a large file takes a while. */
let changing: Promise<unknown> = Promise.resolve();

function keptUploads(): Promise<Uploads> {
  return keptFiles((readKept(FILES_KEY) as string | undefined) ?? FILES_KEY);
}

/** It waits for a file that was just chosen, so that a query is never run with the one before. */
export async function editorUploads(): Promise<Uploads> {
  await changing;
  return keptUploads();
}

function changeUploads(change: (old: Uploads) => Uploads | Promise<Uploads>): Promise<void> {
  const changed = changing.then(async () => {
    const key = `editor ${Date.now()} ${Math.random()}`;
    await keepFiles(key, await change(await keptUploads()));
    keep(FILES_KEY, key);
  });
  changing = changed.catch(() => undefined);
  return changed;
}

export function isCalled({ name }: Upload, wanted: string): boolean {
  return name.toLowerCase() === wanted.toLowerCase();
}

/** Each replaces the one of its name. */
export function addUploads(added: readonly Upload[]): Promise<void> {
  const isReplaced = (old: Upload): boolean => added.some(({ name }) => isCalled(old, name));
  return changeUploads((old) => [...old.filter((upload) => !isReplaced(upload)), ...added]);
}

/** The same for a file on the user's disk, of which a copy is kept. */
export function addChosenFile({ name, file }: Upload): Promise<void> {
  return changeUploads(async (old) => [
    ...old.filter((upload) => !isCalled(upload, name)),
    { name, file: await copyOf(file) },
  ]);
}

export function removeUpload(name: string): Promise<void> {
  return changeUploads((old) => old.filter((upload) => !isCalled(upload, name)));
}

export function useUploads(): UseQueryResult<readonly Upload[]> {
  const [key] = useKept(FILES_KEY, '');
  return useQuery({
    queryKey: ['editor files', key],
    queryFn: editorUploads,
    placeholderData: (earlier) => earlier,
    structuralSharing: false,
  });
}

/** A name for a file's table. */
export function nameFor(file: File): string {
  return file.name
    .toLowerCase()
    .replace(/(\.[a-z]\w*)?(\.gz)?$/, '')
    .replace(/\W+/g, '_')
    .replace(/^(?![a-z])/, 't')
    .slice(0, 40);
}

/** The uploads that a query names outside its comments and texts. */
export function uploadsNamedIn(query: string): string[] {
  const code = query.replace(/'[^']*'|--.*|\/\*.*?\*\//g, ' ');
  const names = [...code.matchAll(/\btap_upload"?\s*\.\s*"?([a-z]\w*)/gi)];
  return [...new Set(names.map(([, name = '']) => name.toLowerCase()))];
}

/** The service reads the file, so the editor knows its columns just as a query will. */
export async function describeUpload(upload: Upload): Promise<KnownTable> {
  const { metadata } = await querySync(`SELECT TOP 0 * FROM TAP_UPLOAD."${upload.name}"`, [upload]);
  return {
    schema: 'TAP_UPLOAD',
    name: upload.name,
    listedAs: `TAP_UPLOAD.${formatName(upload.name)}`,
    columns: metadata.map(toColumn),
  };
}

function toColumn({ name, datatype, arraysize, xtype }: JsonTable['metadata'][number]): Column {
  if (/^(timestamp|point|circle|polygon)$/.test(xtype ?? ''))
    return { name, type: xtype as DataType };
  if (/char/i.test(datatype)) return { name, type: 'text' };
  return { name, type: (arraysize ? `${datatype}[]` : datatype) as DataType };
}
