import { readdirSync } from 'node:fs';
import type { Descriptor } from '@almagest/ingest';
import { publish } from '../harness/database';

/** Publishes a folder's files. An ID is the table's name, a slash and a file's name. */
export async function publishFolder(table: string, root: string, more: Descriptor = {}) {
  const rows = readdirSync(`${root}/${table}`).map((name) => [`${table}/${name}`]);
  await publish(table, ['filehand text'], rows, { files: { column: 'filehand', root }, ...more });
}
