import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Inputs } from './inputs';
import type { KeptInputs } from './kept-inputs';

/** Holds one folder for each release. */
export const RELEASES = join(__dirname, 'releases');

/** The dump has these in place of what depends on the machine. */
export const PLACEHOLDERS = { folder: '{{FOLDER}}', readerRole: '{{READER_ROLE}}' };

export type JobName = keyof Inputs['queries'];

export interface Kept {
  inputs: KeptInputs;
  linkSecret: string;
}

/** A fixture's `release.json`. Its credentials open nothing but the fixture's own database. */
export interface Release {
  commit: string;
  recordedAt: string;
  inputs: Inputs;
  /** The SHA-256 of each migration, by its file name. */
  migrations: Record<string, string>;
  /** A dump leaves roles out, since they belong to the server. */
  readerPasswordHash: string;
  apiToken: string;
  cookies: { session: string; visitor: string };
  jobIds: Record<JobName, string>;
  /** Absent for a release without `apply`. */
  kept?: Kept;
}

export function readReleases() {
  return readdirSync(RELEASES).map((name) => {
    const folder = join(RELEASES, name);
    const release: Release = JSON.parse(readFileSync(join(folder, 'release.json'), 'utf8'));
    return { name, folder, release };
  });
}

/** Finds the migrations of a checkout in whichever package's `migrations` folder they are. */
export function migrationHashes(checkout: string): Record<string, string> {
  const paths = readdirSync(join(checkout, 'packages'))
    .map((name) => join(checkout, 'packages', name, 'src'))
    .flatMap((src) =>
      readdirSync(src, { recursive: true, encoding: 'utf8' }).map((path) => join(src, path)),
    )
    .filter((path) => /\/migrations\/\d+-[^./]+\.ts$/.test(path));
  return Object.fromEntries(
    paths.map((path) => [
      basename(path),
      createHash('sha256').update(readFileSync(path)).digest('hex'),
    ]),
  );
}
