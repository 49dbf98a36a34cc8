import { log } from '../../log';
import { interrupted, whileHeld, whileSilent } from '../records/attempts';
import type { JobReference } from '../records/job-pages';
import type { JobDependencies } from './kind';

/**
 * Ends the attempt of a job that BullMQ no longer counts as running. Redis may only have lost it, so
 * this does nothing, and gives false, while the job's worker still reports to PostgreSQL.
 */
export async function takeBack(
  job: JobReference,
  { config, records, resultFiles }: JobDependencies,
): Promise<boolean> {
  const outcome = interrupted(job);
  const { affected } = await records.update(
    { ...whileHeld(job), ...whileSilent(config) },
    { ...outcome, endedAt: outcome.phase === 'ERROR' ? new Date() : null },
  );
  if (affected === 0) return false;
  const { id, attempt } = job;
  log('warn', 'Job taken from a silent worker', { job: id, attempt, phase: outcome.phase });
  // If this fails, the next attempt or the job's tidying does it.
  await resultFiles.discard(job).catch(() => undefined);
  return true;
}
