import type { Store } from '@almagest/archive/publishing';
import type { Client } from 'pg';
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

export interface CopiedJobFiles extends JobFileCounts {
  /** The first of the COMPLETED jobs that had no result. */
  readonly idsWithoutResult: readonly string[];
}

const MOST_IDS_KEPT = 1000;

/**
 * Copies the files of the jobs in the client's snapshot. The store has no snapshots, but a file in
 * it is always whole, so all that can happen meanwhile is that one is removed.
 */
export async function copyJobFiles(
  client: Client,
  store: Store,
  draft: Draft,
  signal: AbortSignal,
): Promise<CopiedJobFiles> {
  const jobsWhere = (condition: string): AsyncIterable<{ id: string; attempt: number }> =>
    pagedRows(
      client,
      `SELECT id, attempt FROM almagest.jobs WHERE destroy_at > now() AND ${condition}`,
    );
  const counts = { results: 0, jobsWithoutFiles: 0 };
  const idsWithoutResult: string[] = [];
  // Uploads come first, since they are removed as soon as their job ends.
  for await (const { id } of jobsWhere(HAS_UPLOADS)) {
    const copied = await copyFolder(store, `${jobFolder(id)}/${UPLOADS}`, draft, signal);
    if (copied.length === 0) counts.jobsWithoutFiles++;
  }
  for await (const { id, attempt } of jobsWhere("phase = 'COMPLETED'")) {
    const folder = `${jobFolder(id)}/${attempt}`;
    const copied = await copyFolder(store, folder, draft, signal);
    if (copied.includes(`${folder}/${ROWS}`)) counts.results++;
    else if (counts.jobsWithoutFiles++ < MOST_IDS_KEPT) idsWithoutResult.push(id);
  }
  return { ...counts, idsWithoutResult };
}

/** After the snapshot has ended: whether any of these jobs is still served, and so was not just deleted. */
export async function isAnyServed(client: Client, ids: readonly string[]): Promise<boolean> {
  const { rowCount } = await client.query(
    "SELECT FROM almagest.jobs WHERE id = ANY ($1) AND phase = 'COMPLETED' AND destroy_at > now() LIMIT 1",
    [ids],
  );
  return rowCount === 1;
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
