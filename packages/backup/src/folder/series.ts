import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { MANIFEST } from './layout';

// A *series* is a folder of backups, each in a folder that is named for its time.

/** Such as 2027-03-01T041500Z. Some file systems take no colons. */
export function nameInSeries(takenAt: string): string {
  return takenAt.replaceAll(':', '').replace(/\.\d+/, '');
}

export function isBackup(folder: string): boolean {
  return existsSync(join(folder, MANIFEST));
}

/** The folders of a series' backups, the oldest first. */
export async function backupsInSeries(series: string): Promise<string[]> {
  return (await readdir(series))
    .filter((name) => /^\d{4}-\d\d-\d\dT\d{6}Z$/.test(name))
    .sort()
    .map((name) => join(series, name))
    .filter(isBackup);
}
