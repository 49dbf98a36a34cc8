import { buffer } from 'node:stream/consumers';
import type { Config } from '../config/config';
import type { Database } from '../database/database';
import { jobFolder } from '../jobs/records/job';
import { openStore } from '../storage/open-store';
import type { Store } from '../storage/store';
import { check, type Finding } from './finding';

/** Each costs two requests to a bucket. Ids are random, so the first by id are a fair sample. */
const MOST_TRIED = 200;

const IS_SERVED = "phase = 'COMPLETED' AND destroy_at > now()";

/** Looks for the results of finished jobs in the store. */
export function diagnoseResults(config: Config, { pool }: Database): Promise<Finding> {
  const remedy =
    'Check that ALMAGEST_HOME or ALMAGEST_S3_URL is that of the workers, and that this user may read it. ' +
    'If the results are lost, restore a backup, or wait until those jobs expire.';
  return check('Stored results', remedy, async () => {
    const store = await openStore(config);
    const { rows: jobs } = await pool.query<{ id: string; attempt: number }>(
      `SELECT id, attempt FROM almagest.jobs WHERE ${IS_SERVED} ORDER BY id LIMIT ${MOST_TRIED}`,
    );
    const unread: string[] = [];
    for (const { id, attempt } of jobs)
      if (!(await isReadable(store, `${jobFolder(id)}/${attempt}/rows`))) unread.push(id);
    // A job may have been deleted meanwhile.
    const { rows: lost } = await pool.query<{ id: string }>(
      `SELECT id FROM almagest.jobs WHERE ${IS_SERVED} AND id = ANY ($1)`,
      [unread],
    );
    if (lost[0])
      throw new Error(
        `${lost.length} of the ${jobs.length} that were tried cannot be read, such as that of the job ${lost[0].id}`,
      );
    return jobs.length === 0 ? 'no job has one' : `the ${jobs.length} that were tried can be read`;
  });
}

async function isReadable(store: Store, key: string): Promise<boolean> {
  try {
    const size = await store.size(key);
    // A result without rows is an empty file, which has no first byte.
    if (size) await buffer(store.read(key, { start: 0, end: 0 }));
    return size !== undefined;
  } catch {
    return false;
  }
}
