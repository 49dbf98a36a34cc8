import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { CHECKSUMS } from './layout';
import { damaged } from './manifest';

/** One line of the list of checksums. */
export interface ListedFile {
  /** Below the backup's folder, with `/`. */
  readonly path: string;
  readonly sha256: string;
}

/** The store's keys have only such names. So no path needs escaping in the list, or leads out of the folder. */
export function isPlainPath(path: string): boolean {
  return path.split('/').every((name) => /^\w[\w.+-]*$/.test(name));
}

export function checksumLine({ path, sha256 }: ListedFile): string {
  return `${sha256}  ${path}\n`;
}

export async function* listedFiles(folder: string): AsyncGenerator<ListedFile> {
  const list = await open(join(folder, CHECKSUMS));
  try {
    for await (const line of list.readLines()) {
      const [, sha256, path = ''] = /^([0-9a-f]{64}) {2}(.*)$/.exec(line) ?? [];
      if (!sha256 || !isPlainPath(path)) throw damaged(folder, `${CHECKSUMS} has a wrong line`);
      yield { path, sha256 };
    }
  } finally {
    await list.close();
  }
}

export async function sha256Of(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 2 ** 20 }))
    hash.update(chunk as Buffer);
  return hash.digest('hex');
}
