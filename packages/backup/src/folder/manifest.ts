import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ArchiveError, invalid } from '@almagest/archive';
import { MIGRATION_COUNT } from '@almagest/archive/publishing';
import { z } from 'zod';
import { MANIFEST } from './layout';

/** The version of the folder's layout and of the manifest. */
export const FORMAT = 1;

const count = z.number().int().nonnegative();

/** What must be read first, since a later version may have changed the rest. */
const VERSIONS = z.object({
  format: count,
  /** The release that took the backup. */
  almagest: z.string(),
  /** How many migrations the database had been through. */
  migrations: count,
});

const CONTENTS = z.object({
  tables: count,
  rows: count,
  users: count,
  jobs: count,
  /** The folders from which tables serve files. The backup does not hold those files. */
  fileFolders: z.array(z.object({ table: z.string(), root: z.string() })),
});

const WHOLE_MANIFEST = VERSIONS.extend({
  takenAt: z.iso.datetime(),
  /** The major version of the `pg_dump` that was used. An earlier `pg_restore` cannot read its dump. */
  pgDump: count,
  contents: CONTENTS,
  /** Of the files that the list of checksums names. */
  files: count,
  bytes: count,
  /** The SHA-256 of that list. */
  checksums: z.string(),
});

export type Contents = z.infer<typeof CONTENTS>;
export type Manifest = z.infer<typeof WHOLE_MANIFEST>;

export function damaged(folder: string, how: string): ArchiveError {
  return invalid(`The backup in ${folder} is damaged: ${how}. Nothing was changed.`);
}

export async function readManifest(folder: string): Promise<Manifest> {
  const text = await readFile(join(folder, MANIFEST), 'utf8');
  const parse = <Shape>(schema: z.ZodType<Shape>): Shape => {
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw damaged(folder, `${MANIFEST} cannot be read`);
    }
  };
  const { format, almagest, migrations } = parse(VERSIONS);
  if (format > FORMAT || migrations > MIGRATION_COUNT)
    throw invalid(
      `The backup in ${folder} is from a later version of Almagest (${almagest}). Restore it with that version, or a later one. Nothing was changed.`,
    );
  return parse(WHOLE_MANIFEST);
}
