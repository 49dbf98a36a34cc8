import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Apt, PackageSet } from './debian-packages';

/** PostgreSQL with pgSphere: the major version that made the data, or else the newest. */
export function postgresPackages(dataVersion: string | undefined): PackageSet {
  return {
    choose: async (apt) => {
      const version = dataVersion ?? (await newestVersion(apt));
      return [
        `postgresql-${version}`,
        `postgresql-client-${version}`,
        `postgresql-${version}-pgsphere`,
        'libpq5',
      ];
    },
    adjust: mendPgSphere,
  };
}

async function newestVersion(apt: Apt): Promise<string> {
  const found = await apt('apt-cache', 'search', '--names-only', '^postgresql-[0-9]+-pgsphere$');
  const versions = [...found.matchAll(/^postgresql-(\d+)/gm)].map(([, version]) => Number(version));
  if (versions.length === 0) throw new Error('apt knows no package of pgSphere');
  return String(Math.max(...versions));
}

export async function unpackedVersion(root: string): Promise<string> {
  const [version = ''] = await readdir(join(root, 'usr/lib/postgresql'));
  return version;
}

/** pgSphere 1.2.0 declares two obsolete operators, which current PostgreSQL releases refuse. */
async function mendPgSphere(root: string): Promise<void> {
  const folder = join(root, 'usr/share/postgresql', await unpackedVersion(root), 'extension');
  const obsolete =
    /CREATE OPERATOR @ \(\s*LEFTARG\s*=\s*(bigint|spoint),\s*RIGHTARG\s*=\s*smoc,[^;]*;/g;
  for (const name of (await readdir(folder)).filter((file) => file.startsWith('pg_sphere--'))) {
    const script = await readFile(join(folder, name), 'utf8');
    await writeFile(join(folder, name), script.replace(obsolete, ''));
  }
}
