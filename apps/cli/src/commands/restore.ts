import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { invalid, type Config } from '@almagest/archive';
import { openBackup, restoreBackup, type Restored } from '@almagest/backup';
import { runningEnvironment } from '@almagest/local-stack';
import { SAMPLE_MARK } from '@almagest/ingest';
import { sayContents, sayWhatIsNotHeld } from '../backup-report';
import { currentConfig } from '../configuration';
import { requireOwnHome, withPrivateDatabase } from '../private-database';
import { stopSignal } from '../stop-signal';
import { counted, say } from '../terminal';

export async function restore(
  folder: string,
  { replace, check }: { replace?: boolean; check?: boolean },
): Promise<void> {
  const config = currentConfig();
  if (!check) requireStopped(config);
  const progress = { onStep: say, signal: stopSignal() };
  const backup = await openBackup(resolve(folder), progress);
  if (check) {
    say('The backup is whole, and this version can restore it.');
    sayContents(backup.manifest);
    sayWhatIsNotHeld(backup.manifest);
    return;
  }

  const restoreAt = (url: string): Promise<Restored> =>
    restoreBackup(config, url, backup, { ...progress, replace, sampleMark: SAMPLE_MARK });
  const restored = await (config.databaseUrl
    ? restoreAt(config.databaseUrl)
    : withPrivateDatabase(config, restoreAt));

  say(`Restored ${backup.folder} into ${placeOf(config)}.`);
  sayContents(backup.manifest);
  sayOutcome(restored, config);
  sayWhatIsNotHeld(backup.manifest, (root) => (existsSync(root) ? '' : ' (MISSING here)'));
  say(
    "\nAll that was done after the backup is undone. Before you let users in, make later extensions, withdrawals and revocations again, and apply the archive's file.",
  );
  say('\nNow start Almagest, and run "almagest doctor".');
}

function requireStopped(config: Config): void {
  if (runningEnvironment(config.home))
    throw invalid(
      `Almagest is running in ${config.home}. Stop it and run this again, or set ALMAGEST_HOME to a new folder. Nothing was changed.`,
    );
  requireOwnHome(config);
}

function placeOf({ databaseUrl, home }: Config): string {
  if (!databaseUrl) return `the private PostgreSQL in ${home}`;
  const { host, pathname } = new URL(databaseUrl);
  return `the database ${pathname.slice(1)} at ${host}`;
}

function sayOutcome(restored: Restored, { s3Url, home }: Config): void {
  const { results, jobsToRun, jobsWithoutFiles, wasMigrated } = restored;
  if (wasMigrated) say('The backup is of an earlier version, and the archive was upgraded.');
  if (results > 0) say(`Put ${counted(results, 'result')} of jobs into ${s3Url ?? home}.`);
  if (jobsToRun > 0) say(`${counted(jobsToRun, 'job')} had not ended, and will run again.`);
  if (jobsWithoutFiles > 0)
    say(`${counted(jobsWithoutFiles, 'job')} had no files in the backup, and ended in ERROR.`);
}
