import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './processes';

const PREFIX = join(ROOT, 'node_modules/.cache/minio');

/** The path of MinIO, an S3 server. Debian has none, so it may come from conda-forge. */
export async function provideMinio() {
  const onPath = (await run('sh', ['-c', 'command -v minio'])).stdout.trim();
  if (onPath) return onPath;
  const installed = join(PREFIX, 'bin/minio');
  const install = [
    'create',
    '-y',
    '-p',
    PREFIX,
    '--override-channels',
    '-c',
    'conda-forge',
    'minio-server',
  ];
  if (!existsSync(installed)) await run('micromamba', install).catch(() => undefined);
  if (existsSync(installed)) return installed;
  console.log('\nSkipping the test of an S3 store. It needs `minio` or `micromamba` on PATH.\n');
  return undefined;
}
