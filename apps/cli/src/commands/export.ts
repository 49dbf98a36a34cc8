import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { invalid } from '@almagest/archive';
import { exportArchive } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { complain, say } from '../terminal';

export function exportFile(path: string | undefined): Promise<void> {
  return withDatabase(async (database) => {
    const { text, notes } = await exportArchive(database, path && dirname(resolve(path)));
    if (path === undefined) say(text.trimEnd());
    else {
      // A file that was written by hand has comments, which no export could bring back.
      await writeFile(path, text, { flag: 'wx' }).catch((error: unknown) => {
        const { code, message } = error as NodeJS.ErrnoException;
        throw invalid(
          code === 'EEXIST'
            ? `${path} exists already. Choose another name.`
            : `Cannot write ${path}: ${message}`,
        );
      });
      say(`Wrote ${path}.`);
    }
    for (const note of notes) complain(`Note: ${note}`);
  });
}
