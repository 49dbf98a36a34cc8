import { ArchiveError, openDatabase, type Config } from '@almagest/archive';
import { MIGRATION_COUNT, openStore } from '@almagest/archive/publishing';
import type { Client } from 'pg';
import type { Backup } from '../folder/open-backup';
import { ClientPrograms } from '../postgres/client-programs';
import { withConnection } from '../postgres/connect';
import type { Progress } from '../progress';
import { LOST_FILES_ERROR, replaceDatabase } from './replace-database';
import { noteOurJobs, putJobFiles, removeLaterResults, removeOrphans } from './restore-files';
import { claimDatabase, describeData } from './target';

export interface RestoreOptions extends Progress {
  /** Overwrite an archive that has data. */
  readonly replace?: boolean | undefined;
  /** How the description of a table of the sample ends. */
  readonly sampleMark: string;
}

interface JobCounts {
  readonly results: number;
  /** The jobs that were waiting or running, and now wait. */
  readonly jobsToRun: number;
  /** The jobs that are in ERROR because a backup lacked their files. */
  readonly jobsWithoutFiles: number;
}

export interface Restored extends JobCounts {
  /** Whether the backup was of an earlier version. */
  readonly wasMigrated: boolean;
}

/** Makes the database at `url`, and the store, the archive that the backup holds. */
export function restoreBackup(
  config: Config,
  url: string,
  backup: Backup,
  options: RestoreOptions,
): Promise<Restored> {
  return withConnection(url, async (client) => {
    const programs = await ClientPrograms.find(backup.manifest.pgDump, url, config.home);
    await claimDatabase(client);
    if (!options.replace) await requireNoData(client, options.sampleMark);
    await replaceArchive(client, programs, config, backup, options);
    const counts = await countJobs(client);
    await client.query('SELECT pg_advisory_unlock_all()');
    options.onStep('Preparing the tables for queries…');
    await openOnce({ ...config, databaseUrl: url });
    await gatherStatistics(programs, options);
    return { ...counts, wasMigrated: backup.manifest.migrations < MIGRATION_COUNT };
  });
}

async function requireNoData(client: Client, sampleMark: string): Promise<void> {
  const data = await describeData(client, sampleMark);
  if (data.length > 0)
    throw new ArchiveError(
      'conflict',
      `This archive has data: ${data.join('; ')}. To delete all of it and restore the backup, add --replace. Nothing was changed.`,
    );
}

async function replaceArchive(
  client: Client,
  programs: ClientPrograms,
  config: Config,
  { folder }: Backup,
  { onStep, signal }: Progress,
): Promise<void> {
  const store = await openStore(config);
  await noteOurJobs(client);
  try {
    onStep('Restoring the results…');
    await putJobFiles(client, store, folder, signal);
    onStep('Restoring the database…');
    await replaceDatabase(programs, folder, signal);
  } catch (error) {
    // The store may be what has failed, and its second failure would hide the first.
    await removeOrphans(client, store).catch(() => undefined);
    const cause = signal.aborted ? 'It was interrupted.' : (error as Error).message;
    throw new Error(`${cause}\nNothing was restored, and the database is as it was.`, {
      cause: error,
    });
  }
  await removeLaterResults(client, store);
  await removeOrphans(client, store);
}

async function countJobs(client: Client): Promise<JobCounts> {
  const { rows } = await client.query<JobCounts>(
    `SELECT count(*) FILTER (WHERE phase = 'COMPLETED')::float8 AS results,
       count(*) FILTER (WHERE phase = 'QUEUED')::float8 AS "jobsToRun",
       count(*) FILTER (WHERE error = $1)::float8 AS "jobsWithoutFiles"
     FROM almagest.jobs WHERE destroy_at > now()`,
    [LOST_FILES_ERROR],
  );
  return rows[0] ?? { results: 0, jobsToRun: 0, jobsWithoutFiles: 0 };
}

/** Opening runs the migrations, and makes the reader role with its rights. */
async function openOnce(config: Config): Promise<void> {
  try {
    await (await openDatabase(config)).close();
  } catch (error) {
    throw new Error(
      `The backup was restored, but the archive cannot be opened: ${(error as Error).message}\nMend that, and start Almagest.`,
      { cause: error },
    );
  }
}

/** A dump has no statistics, and without them queries are slow. */
async function gatherStatistics(
  programs: ClientPrograms,
  { onStep, signal }: Progress,
): Promise<void> {
  const args = ['--no-psqlrc', '--no-password', '--command=VACUUM (ANALYZE)'];
  const { input, output, ended } = programs.run('psql', args, signal);
  input.end();
  output.resume();
  await ended.catch((error: unknown) =>
    onStep(
      `Queries may be slow until PostgreSQL has analyzed the tables by itself. ${(error as Error).message}`,
    ),
  );
}
