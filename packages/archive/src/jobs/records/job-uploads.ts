import { createHash } from 'node:crypto';
import type { OpenFile } from '@almagest/formats';
import type { Meter } from '../../fairness/quota';
import type { Store } from '../../storage/store';
import type { Parts } from '../../query/uploads/upload-set';
import { jobFolder, type Job } from './job';

/** The files that came with a request, by the names of their parts. */
export type SentFiles = ReadonlyMap<string, OpenFile>;

type Id = Pick<Job, 'id'>;

// A job's files wait in the store until it has ended, since any worker may run it.

function folderOf({ id }: Id): string {
  return `${jobFolder(id)}/uploads`;
}

function keyOf(job: Id, part: string): string {
  return `${folderOf(job)}/${createHash('sha256').update(part).digest('hex')}`;
}

export async function saveUploads(
  store: Store,
  job: Id,
  files: SentFiles,
  meter: Meter,
): Promise<void> {
  for (const [part, file] of files) await store.put(keyOf(job, part), meter.pass(file.chunks()));
}

export function savedUploads(store: Store, job: Id): Parts {
  return async (part) =>
    (await store.size(keyOf(job, part))) === undefined ? undefined : store.read(keyOf(job, part));
}

export function removeUploads(store: Store, job: Id): Promise<void> {
  return store.remove(folderOf(job));
}
