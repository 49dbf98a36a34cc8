import { resolve } from 'node:path';
import { invalid } from '@almagest/archive';
import { takeBackup, type Taken } from '@almagest/backup';
import { hasPrivateDatabase } from '@almagest/local-stack';
import { sayContents, sayWhatIsNotHeld } from '../backup-report';
import { currentConfig } from '../configuration';
import { withPrivateDatabase } from '../private-database';
import { stopSignal } from '../stop-signal';
import { counted, say } from '../terminal';

export async function backup(
  folder: string,
  options: { replace?: boolean; keep?: number },
): Promise<void> {
  const config = currentConfig();
  if (!config.databaseUrl && !hasPrivateDatabase(config.home))
    throw invalid(
      `There is no archive in ${config.home}. Set ALMAGEST_HOME to its home folder, or DATABASE_URL to its database.`,
    );
  const progress = { onStep: say, signal: stopSignal() };
  const take = (url: string): Promise<Taken> =>
    takeBackup(config, url, { ...options, folder: resolve(folder) }, progress);
  const taken = await (config.databaseUrl
    ? take(config.databaseUrl)
    : withPrivateDatabase(config, take));

  say(`Backed up to ${taken.folder}, with ${counted(taken.results, 'result')} of jobs.`);
  sayContents(taken.manifest);
  for (const older of taken.removed) say(`Removed the older backup ${older}.`);
  say('It holds proprietary rows and the hashes of passwords, so only its owner can read it.');
  sayWhatIsNotHeld(taken.manifest);
  const jobs = counted(taken.jobsWithoutFiles, 'job');
  if (taken.hasLostResults)
    throw invalid(
      `The backup can be restored, but lacks the files of ${jobs}, which are not in ${config.s3Url ?? config.home}. ` +
        'Check that ALMAGEST_HOME or ALMAGEST_S3_URL is that of the workers.',
    );
  if (taken.jobsWithoutFiles > 0)
    say(
      `It lacks the files of ${jobs} that ended or went meanwhile. A restore puts those in ERROR.`,
    );
}
