import type { Database } from '../database/database';
import { readState } from '../database/installation-state';
import { check, type Finding } from './finding';

/** A weekly backup may be a day late. */
const MOST_DAYS = 8;

/** Notices that backups have stopped. It says nothing if there never was one, since they may be made in other ways. */
export async function* diagnoseBackup({ pool }: Database): AsyncGenerator<Finding> {
  const takenAt = await readState(pool, 'last backup');
  if (takenAt === undefined) return;
  const days = Math.floor((Date.now() - Date.parse(takenAt)) / 86_400_000);
  yield await check('Backup', '', () =>
    Promise.resolve(
      days < MOST_DAYS
        ? `the last was taken at ${takenAt}`
        : { warning: `The last was taken ${days} days ago. Run "almagest backup".` },
    ),
  );
}
