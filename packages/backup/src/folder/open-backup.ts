import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { invalid } from '@almagest/archive';
import type { Progress } from '../progress';
import { listedFiles, sha256Of, type ListedFile } from './checksums';
import { CHECKSUMS, MANIFEST } from './layout';
import { damaged, readManifest, type Manifest } from './manifest';
import { backupsInSeries, isBackup } from './series';

/** A backup that was found whole. */
export interface Backup {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** Reads every byte of the backup in a folder, or of the newest in a series, and refuses one that cannot be restored. */
export async function openBackup(given: string, { onStep, signal }: Progress): Promise<Backup> {
  const folder = await findBackup(given);
  const manifest = await readManifest(folder);
  onStep(`Checking the backup in ${folder}…`);
  await verify(folder, { path: CHECKSUMS, sha256: manifest.checksums }, signal);
  for await (const file of listedFiles(folder)) await verify(folder, file, signal);
  return { folder, manifest };
}

async function findBackup(given: string): Promise<string> {
  const found = await stat(given).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  });
  if (!found?.isDirectory()) throw invalid(`There is no folder ${given}.`);
  const folder = isBackup(given) ? given : (await backupsInSeries(given)).at(-1);
  if (!folder)
    throw invalid(
      `${given} is not a backup, or is one that was never finished: it has no ${MANIFEST}.`,
    );
  return folder;
}

async function verify(
  folder: string,
  { path, sha256 }: ListedFile,
  signal: AbortSignal,
): Promise<void> {
  const found = await sha256Of(join(folder, path), signal).catch((error: unknown) => {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw isMissing ? damaged(folder, `${path} is missing`) : error;
  });
  if (found !== sha256) throw damaged(folder, `${path} does not have its checksum`);
}
