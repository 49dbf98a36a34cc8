import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { environmentFor } from './debian-packages';
import { VOLUME_FILE } from './docker';
import { unpackedVersion } from './postgres-packages';

/** Where programs such as `pg_dump` are: in a folder, or in the container of the server itself. */
export type ClientPlace =
  { readonly folder: string; readonly env?: NodeJS.ProcessEnv } | { readonly container: string };

/** The client programs that came with a home folder's private PostgreSQL, if it has one. */
export async function privateClientPlace(home: string): Promise<ClientPlace | undefined> {
  // The container and its volume have the same name.
  if (existsSync(join(home, VOLUME_FILE)))
    return { container: readFileSync(join(home, VOLUME_FILE), 'utf8').trim() };
  const root = join(home, 'packages', 'postgres');
  if (!existsSync(root)) return undefined;
  return {
    folder: join(root, 'usr/lib/postgresql', await unpackedVersion(root), 'bin'),
    env: await environmentFor(root),
  };
}
