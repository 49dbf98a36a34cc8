// What a backup needs of @almagest/archive without opening an archive, which would migrate it.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Archive, Config } from '@almagest/archive';

const load = createRequire(__filename);
const ARCHIVE = dirname(load.resolve('@almagest/archive'));

export type Store = Archive['store'];

export const { openStore } = load(join(ARCHIVE, 'storage/open-store.js')) as {
  openStore: (config: Config) => Promise<Store>;
};

export const MIGRATION_COUNT = readdirSync(join(ARCHIVE, 'database/migrations')).filter((name) =>
  /^\d+-.*\.js$/.test(name),
).length;
