import { LessThan } from 'typeorm';
import { addForEachJob, CLEANING } from './cleaning';
import type { TaskKind } from './kind';

/** Removes an expired job's files, and then its record. */
export const removal: TaskKind<string> = {
  ...CLEANING,
  name: 'removal',
  async run(id, { records, jobs }) {
    const job = await records.findOneBy({ id, destroyAt: LessThan(new Date()) });
    if (job) await jobs.delete(job);
  },
};

/** Finds the jobs that have expired, or whose deletion was cut short. */
export const expiry: TaskKind = {
  name: 'expiry',
  queue: 'upkeep',
  everySeconds: 2,
  run: (_, context) => addForEachJob(removal, { destroyAt: LessThan(new Date()) }, context),
};
