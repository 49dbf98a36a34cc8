import type { Client } from 'pg';
import type { Store } from '../archive-parts';
import type { Draft } from '../folder/draft';
import { STORE } from '../folder/layout';
import { HAS_UPLOADS, jobFolder, ROWS, UPLOADS } from '../job-layout';
import { pagedRows } from '../postgres/connect';

export interface JobFileCounts {
  /** The COMPLETED jobs whose results were copied. */
  readonly results: number;
  /** The jobs whose result or uploads were no longer in the store. */
  readonly jobsWithoutFiles: number;
}

/**
 * Copies the files of the jobs in the client's snapshot. The store has no snapshots, but a file in
 * it is always whole, so all that can happen meanwhile is that one is removed.
 */
export async function copyJobFiles(
  client: Client,
  store: Store,
  draft: Draft,
  signal: AbortSignal,
): Promise<JobFileCounts> {
  const jobsWhere = (condition: string): AsyncIterable<{ id: string; attempt: number }> =>
    pagedRows(
      client,
      `SELECT id, attempt FROM almagest.jobs WHERE destroy_at > now() AND ${condition}`,
    );
  const counts = { results: 0, jobsWithoutFiles: 0 };
  // Uploads come first, since they are removed as soon as their job ends.
  for await (const { id } of jobsWhere(HAS_UPLOADS)) {
    const copied = await copyFolder(store, `${jobFolder(id)}/${UPLOADS}`, draft, signal);
    if (copied.length === 0) counts.jobsWithoutFiles++;
  }
  for await (const { id, attempt } of jobsWhere("phase = 'COMPLETED'")) {
    const folder = `${jobFolder(id)}/${attempt}`;
    const copied = await copyFolder(store, folder, draft, signal);
    counts[copied.includes(`${folder}/${ROWS}`) ? 'results' : 'jobsWithoutFiles']++;
  }
  return counts;
}

/** Gives the keys that were copied. */
async function copyFolder(
  store: Store,
  folder: string,
  draft: Draft,
  signal: AbortSignal,
): Promise<string[]> {
  signal.throwIfAborted();
  const copied: string[] = [];
  for await (const key of store.list(folder)) {
    try {
      await draft.add(`${STORE}/${key}`, store.read(key), signal);
      copied.push(key);
    } catch (error) {
      const isRemoved = !signal.aborted && (await store.size(key)) === undefined;
      if (!isRemoved) throw error;
    }
  }
  return copied;
}
