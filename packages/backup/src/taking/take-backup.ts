import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ArchiveError, invalid, type Config } from '@almagest/archive';
import { openStore, writeState } from '@almagest/archive/publishing';
import type { Client } from 'pg';
import {
  beginDraft,
  discard,
  putInPlace,
  type Destination,
  type Placed,
} from '../folder/destination';
import type { Draft } from '../folder/draft';
import { DUMP } from '../folder/layout';
import { FORMAT, type Manifest } from '../folder/manifest';
import { ClientPrograms } from '../postgres/client-programs';
import { hasTable, serverVersion, withConnection } from '../postgres/connect';
import { countMigrations, readContents } from '../postgres/contents';
import type { Progress } from '../progress';
import { copyJobFiles, isAnyServed, type JobFileCounts } from './job-files';
import { beginSnapshot, type Snapshot } from './snapshot';

interface Written extends JobFileCounts {
  readonly manifest: Manifest;
  /** The store lacks results that the archive still offers. It is damaged, or is not this archive's. */
  readonly hasLostResults: boolean;
}

export interface Taken extends Written, Placed {}

/** Backs up the database at `url` and the files of its jobs, while the service may go on running. */
export function takeBackup(
  config: Config,
  url: string,
  destination: Destination,
  progress: Progress,
): Promise<Taken> {
  return withConnection(url, async (client) => {
    await requireArchive(client);
    const programs = await ClientPrograms.find(await serverVersion(client), url, config.home);
    await requireNoOtherBackup(client);
    const draft = await beginDraft(destination);
    const written = await fill(draft, client, programs, config, progress).catch(
      async (error: unknown) => {
        await discard(draft);
        const cause = progress.signal.aborted ? 'It was interrupted.' : (error as Error).message;
        throw new Error(`${cause}\nNo backup was made, and none was removed.`, { cause: error });
      },
    );
    const { takenAt } = written.manifest;
    const placed = await putInPlace(draft, destination, takenAt);
    // Only `doctor` reads this, so a database that cannot be written to still has its backup.
    await writeState(client, 'last backup', takenAt).catch(() => undefined);
    return { ...written, ...placed };
  });
}

async function requireArchive(client: Client): Promise<void> {
  if (!(await hasTable(client, 'almagest.migrations')))
    throw invalid(
      `The database ${client.database ?? ''} at ${client.host}:${client.port} holds no archive, so there is nothing to back up.`,
    );
}

/** The lock ends with the connection. */
async function requireNoOtherBackup(client: Client): Promise<void> {
  const { rowCount } = await client.query(
    "SELECT WHERE pg_try_advisory_lock(hashtext('almagest backup'))",
  );
  if (!rowCount)
    throw new ArchiveError('conflict', 'Another backup of this archive is running. Wait for it.');
}

async function fill(
  draft: Draft,
  client: Client,
  programs: ClientPrograms,
  config: Config,
  progress: Progress,
): Promise<Written> {
  const store = await openStore(config);
  const snapshot = await beginSnapshot(client, progress);
  progress.onStep('Copying the database and the results…');
  const [migrations, contents] = [await countMigrations(client), await readContents(client)];

  // Both at once, since jobs lose their files as time passes. If one fails, the other is stopped.
  const failure = new AbortController();
  const signal = AbortSignal.any([progress.signal, failure.signal]);
  const copying = copyJobFiles(client, store, draft, signal);
  const parts = [copying, dumpDatabase(programs, snapshot, draft, signal)];
  await Promise.all(parts.map((part) => part.catch((error: unknown) => failure.abort(error))));
  signal.throwIfAborted();
  // This fails if the connection was lost, and the locks with it.
  await client.query('COMMIT');

  const manifest = await draft.finish({
    format: FORMAT,
    almagest: ownVersion(),
    migrations,
    takenAt: snapshot.takenAt,
    pgDump: programs.version,
    contents,
  });
  const { idsWithoutResult, ...counts } = await copying;
  return { ...counts, manifest, hasLostResults: await isAnyServed(client, idsWithoutResult) };
}

async function dumpDatabase(
  programs: ClientPrograms,
  { id, omissions }: Snapshot,
  draft: Draft,
  signal: AbortSignal,
): Promise<void> {
  const { input, output, ended } = programs.run(
    'pg_dump',
    [
      '--no-password',
      '--format=custom',
      // Higher levels take several times as long, and a reload waits for the backup.
      '--compress=1',
      `--snapshot=${id}`,
      // It could queue behind a statement that itself waits for the snapshot's locks.
      '--lock-wait-timeout=60s',
      ...omissions,
    ],
    signal,
  );
  input.end();
  await draft.add(DUMP, output, signal);
  await ended;
}

function ownVersion(): string {
  const text = readFileSync(join(__dirname, '../../package.json'), 'utf8');
  return (JSON.parse(text) as { version: string }).version;
}
