import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { Store } from '@almagest/archive/publishing';
import type { Client } from 'pg';
import { listedFiles } from '../folder/checksums';
import { STORE } from '../folder/layout';
import { IS_UNFINISHED, jobFolder, jobOfKey, UPLOADS } from '../job-layout';
import { hasTable, pagedRows } from '../postgres/connect';

/** The jobs whose files this restore may remove. A bucket may hold those of another archive too. */
const OUR_JOBS = 'pg_temp.our_jobs';

/** The store's keys of the files in a backup. */
export async function* storedKeys(folder: string): AsyncGenerator<string> {
  for await (const { path } of listedFiles(folder))
    if (path.startsWith(`${STORE}/`)) yield path.slice(STORE.length + 1);
}

/** Notes the jobs of the archive that is about to be replaced. */
export async function noteOurJobs(client: Client): Promise<void> {
  await client.query(`CREATE TABLE ${OUR_JOBS} (id text PRIMARY KEY)`);
  if (await hasTable(client, 'almagest.jobs'))
    await client.query(`INSERT INTO ${OUR_JOBS} SELECT id FROM almagest.jobs`);
}

/** Puts the backup's files into the store. No job refers to a new one until the database is restored. */
export async function putJobFiles(
  client: Client,
  store: Store,
  folder: string,
  signal: AbortSignal,
): Promise<void> {
  for await (const key of storedKeys(folder)) {
    if ((await store.size(key)) === undefined)
      await client.query(`INSERT INTO ${OUR_JOBS} VALUES ($1) ON CONFLICT DO NOTHING`, [
        jobOfKey(key),
      ]);
    await store.put(key, createReadStream(join(folder, STORE, key)), signal);
  }
}

/** Removes the files of our jobs that the database lacks: the replaced ones, or after a failure the backup's. */
export async function removeOrphans(client: Client, store: Store): Promise<void> {
  const isKnown = (await hasTable(client, 'almagest.jobs'))
    ? 'EXISTS (SELECT FROM almagest.jobs WHERE id = ours.id)'
    : 'false';
  const orphans = `SELECT id FROM ${OUR_JOBS} AS ours WHERE NOT ${isKnown}`;
  for await (const { id } of pagedRows(client, orphans)) await store.remove(jobFolder(id));
}

/** A job that is to run again may have finished after the backup. What it wrote then must not be served. */
export async function removeLaterResults(client: Client, store: Store): Promise<void> {
  const unfinished = `SELECT id FROM almagest.jobs WHERE ${IS_UNFINISHED}`;
  for await (const { id } of pagedRows(client, unfinished)) {
    const attempts = new Set<string>();
    for await (const key of store.list(jobFolder(id))) attempts.add(key.split('/')[2] ?? '');
    attempts.delete(UPLOADS);
    for (const attempt of attempts) await store.remove(`${jobFolder(id)}/${attempt}`);
  }
}
