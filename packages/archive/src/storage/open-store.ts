import { join } from 'node:path';
import type { Config } from '../config/config';
import { FolderStore } from './folder-store';
import type { Store } from './store';

/** The S3 library is large, and is loaded only where it is used. */
export async function openStore(config: Config): Promise<Store> {
  return config.s3Url
    ? new (await import('./s3-store.js')).S3Store(config.s3Url, config)
    : new FolderStore(join(config.home, 'store'));
}
