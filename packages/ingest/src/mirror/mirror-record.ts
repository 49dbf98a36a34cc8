import { randomUUID } from 'node:crypto';
import type { PublishedTable } from '@almagest/archive';
import type { MirrorRecord, Recipe } from '../recipes/recipe';
import { serviceAddress } from './service/remote-service';
import type { MirrorSource } from './source';

export function recordOf({ url, table, where }: MirrorSource, surplus: number): MirrorRecord {
  return { url: serviceAddress(url), table, where, surplus, fetchId: randomUUID() };
}

/**
 * Whether a table's rows are known to come from elsewhere than this source: from files, or from another
 * service or table. The first releases kept no record of where rows came from.
 */
export function hasOtherSource(
  { origin }: PublishedTable,
  { source: files, mirror }: Recipe,
  { url, table }: MirrorSource,
): boolean {
  if (origin !== 'files' || files) return true;
  const identity = (address: string, name: string): string =>
    `${address.replace(/^https?:/, '')} ${name}`.toLowerCase();
  return !!mirror && identity(mirror.url, mirror.table) !== identity(serviceAddress(url), table);
}
