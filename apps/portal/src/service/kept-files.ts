import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createStore, delMany, entries, get, set } from 'idb-keyval';
import type { JobInfo } from '../../contract';
import { storedName } from './base-path';

// The service drops a job's uploads when it ends, so the browser keeps them, until a sign-out.

export interface Upload {
  readonly name: string;
  readonly file: File;
}

interface Entry {
  readonly uploads: readonly Upload[];
  readonly savedAt: number;
}

/** The names are idb-keyval's defaults, under which earlier versions kept their files. */
const STORE = createStore(storedName('keyval-store'), 'keyval');

const MAX_BYTES = 500_000_000;
const MAX_AGE_MILLISECONDS = 14 * 86_400_000;

/** For a browser that refuses IndexedDB or has no room in it. These last until a reload. */
const unsaved = new Map<string, readonly Upload[]>();

export async function keepFiles(key: string, uploads: readonly Upload[]): Promise<void> {
  unsaved.set(key, uploads);
  try {
    await set(key, { uploads, savedAt: Date.now() } satisfies Entry, STORE);
    if (unsaved.get(key) === uploads) unsaved.delete(key);
    await dropOldFiles();
  } catch {
    // They stay in `unsaved`.
  }
}

export async function keptFiles(key: string): Promise<readonly Upload[]> {
  return unsaved.get(key) ?? (await get<Entry>(key, STORE).catch(() => undefined))?.uploads ?? [];
}

/** A tab may hear of a sign-out late, so the files that were kept after it stay. */
export async function forgetFilesBefore(moment: number): Promise<void> {
  unsaved.clear();
  const all = await entries<string, Entry>(STORE).catch(() => []);
  const old = all.filter(([, { savedAt }]) => savedAt <= moment);
  if (old.length > 0)
    await delMany(
      old.map(([key]) => key),
      STORE,
    );
}

/** A browser cannot read a chosen file once it has changed on disk. */
export async function copyOf(file: File): Promise<File> {
  return new File([await file.arrayBuffer()], file.name);
}

async function dropOldFiles(): Promise<void> {
  const newestFirst = (await entries<string, Entry>(STORE)).sort(
    ([, a], [, b]) => b.savedAt - a.savedAt,
  );
  let bytes = 0;
  const old = newestFirst.filter(([, { uploads, savedAt }], index) => {
    for (const { file } of uploads) bytes += file.size;
    return index > 0 && (bytes > MAX_BYTES || Date.now() - savedAt > MAX_AGE_MILLISECONDS);
  });
  await delMany(
    old.map(([key]) => key),
    STORE,
  );
}

export interface JobUploads {
  readonly uploads: readonly Upload[];
  /** The names of those that this browser does not have. */
  readonly missing: readonly string[];
}

type Uploading = Pick<JobInfo, 'id' | 'uploads'>;

export function keepUploadsOf(id: string, uploads: readonly Upload[]): Promise<void> {
  return keepFiles(`job ${id}`, uploads);
}

export async function uploadsOf({ id, uploads: names }: Uploading): Promise<JobUploads> {
  const uploads = names.length > 0 ? await keptFiles(`job ${id}`) : [];
  return { uploads, missing: names.filter((name) => !uploads.some((kept) => kept.name === name)) };
}

/** The files that a job was started with. */
export function useUploadsOf(job: Uploading): UseQueryResult<JobUploads> {
  return useQuery({
    queryKey: ['uploads of', job.id],
    queryFn: () => uploadsOf(job),
    structuralSharing: false,
  });
}
