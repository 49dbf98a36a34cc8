import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { invalid } from '@almagest/archive';
import { Draft, flush } from './draft';
import { CHECKSUMS, DUMP, MANIFEST, PRIVATE_FOLDER, STORE } from './layout';
import { backupsInSeries, isBackup, nameInSeries } from './series';

export interface Destination {
  readonly folder: string;
  /** Overwrite the backup that the folder holds. */
  readonly replace?: boolean | undefined;
  /** Add to a series in the folder, and keep this many of its backups. */
  readonly keep?: number | undefined;
}

export interface Placed {
  readonly folder: string;
  /** The older backups that were removed from the series. */
  readonly removed: readonly string[];
}

/** A draft lies inside the destination, which may be a mount point, so that a rename can put it in place. */
const DRAFT_PREFIX = 'unfinished-backup-';

/** The manifest must be the last to come and the first to go. */
const ENTRIES = [DUMP, STORE, CHECKSUMS, MANIFEST];

/** Makes room for a backup, or says why there is none. No other backup may be writing there. */
export async function beginDraft(destination: Destination): Promise<Draft> {
  const { folder } = destination;
  try {
    await mkdir(folder, { recursive: true, mode: PRIVATE_FOLDER });
    const names = await readdir(folder);
    const abandoned = names.filter((name) => name.startsWith(DRAFT_PREFIX));
    // A disk that is mounted for backups has lost+found.
    const others = names.filter((name) => !abandoned.includes(name) && name !== 'lost+found');
    requireRoom(destination, others);
    for (const name of abandoned) await rm(join(folder, name), { recursive: true, force: true });
    return new Draft(await mkdtemp(join(folder, DRAFT_PREFIX)));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? invalid(`A backup cannot be written to ${folder}: ${message}.`) : error;
  }
}

function requireRoom({ folder, replace, keep }: Destination, names: readonly string[]): void {
  if (isBackup(folder) && keep !== undefined)
    throw invalid(`${folder} is itself a backup. With --keep, name a folder for a series of them.`);
  if (isBackup(folder) && !replace)
    throw invalid(
      `${folder} already holds a backup. Name another folder, or add --replace to overwrite it.`,
    );
  // "store" and "manifest.json" could as well be somebody's own, so all names of a backup must be there.
  const isReplaceable = [DUMP, CHECKSUMS, MANIFEST].every((name) => names.includes(name));
  if (keep === undefined && names.length > 0 && !isReplaceable)
    throw invalid(
      `${folder} is not empty. Name a new folder, or add --keep COUNT to put dated backups into this one.`,
    );
}

/** Moves a finished draft to its place. Only then does anything older go. */
export async function putInPlace(
  draft: Draft,
  { folder, keep }: Destination,
  takenAt: string,
): Promise<Placed> {
  await flush(draft.folder);
  if (keep !== undefined) return addToSeries(draft, folder, keep, takenAt);
  for (const name of ENTRIES.toReversed())
    await moveIfThere(join(folder, name), join(draft.folder, `replaced-${name}`));
  for (const name of ENTRIES) await moveIfThere(join(draft.folder, name), join(folder, name));
  await flush(folder);
  await discard(draft);
  return { folder, removed: [] };
}

async function addToSeries(
  draft: Draft,
  series: string,
  keep: number,
  takenAt: string,
): Promise<Placed> {
  const older = await backupsInSeries(series);
  const placeAt = (time: number): string =>
    join(series, nameInSeries(new Date(time).toISOString()));
  let time = Date.parse(takenAt);
  // A small archive can be backed up twice in a second.
  while (existsSync(placeAt(time))) time += 1000;
  await rename(draft.folder, placeAt(time));
  await flush(series);
  const removed = older.slice(0, Math.max(0, older.length - (keep - 1)));
  for (const backup of removed) {
    // Under a draft's name, what a crash leaves of it is no backup, and the next one clears it away.
    await rename(backup, draft.folder);
    await discard(draft);
  }
  return { folder: placeAt(time), removed };
}

export function discard({ folder }: Draft): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

async function moveIfThere(from: string, to: string): Promise<void> {
  if (existsSync(from)) await rename(from, to);
}
