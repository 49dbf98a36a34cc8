import { randomUUID } from 'node:crypto';
import { opendir, statfs } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { OpenFile } from '@almagest/formats';
import { publicName } from '../catalog/metadata';
import { readMetadata } from '../catalog/read-metadata';
import { makeSpoolFolder, type Config } from '../config/config';
import type { Database } from '../database/database';
import { ArchiveError } from '../errors';
import { openStore } from '../storage/open-store';
import { check, type Finding } from './finding';

const LEAST_FREE_BYTES = 1e9;

export async function* diagnoseStorage(config: Config): AsyncGenerator<Finding> {
  yield await check(
    'Home folder',
    'Set ALMAGEST_HOME to a folder that this user can write to, with room for uploads.',
    () => tryHome(config),
  );
  const storeRemedy = config.s3Url
    ? 'Check that the bucket exists, and the ALMAGEST_S3_ settings.'
    : 'Make the folder "store" in ALMAGEST_HOME writable, with room to spare.';
  yield await check('Result store', storeRemedy, () => tryStore(config));
}

/** Opens the folder of each table that has files. */
export async function* diagnoseFileFolders(database: Database): AsyncGenerator<Finding> {
  for (const table of (await readMetadata(database.pool)).tables) {
    const root = table.features.files?.root;
    if (root)
      yield await check(
        `Files of ${publicName(table)}`,
        'Mount the folder there, or give the table another root.',
        async () => {
          const folder = await opendir(root);
          const first = await folder.read().finally(() => folder.close());
          if (!first && table.rowCount) throw new Error(`${root} is empty.`);
          return root;
        },
      );
  }
}

async function tryHome(config: Config): Promise<string> {
  await (await OpenFile.temporary(await makeSpoolFolder(config))).close();
  const { bavail, bsize } = await statfs(config.home);
  const text = `${config.home} has ${((bavail * bsize) / 1e9).toFixed(1)} GB free`;
  if (bavail * bsize < LEAST_FREE_BYTES) throw new ArchiveError('unavailable', text);
  return text;
}

async function tryStore(config: Config): Promise<string> {
  const [store, folder] = [await openStore(config), `doctor/${randomUUID()}`];
  await store.put(`${folder}/test`, Readable.from([Buffer.from('test')]));
  await store.size(`${folder}/test`);
  await store.remove(folder);
  return `${config.s3Url ?? 'the home folder'} takes and removes a file`;
}
