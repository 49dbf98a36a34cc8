import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from './processes';

/** Launches one of the client programs that came with a home folder's private server. */
export function postgresTool(home: string, name: string, args: string[]) {
  const root = join(home, 'packages/postgres/usr/lib');
  const [version] = readdirSync(join(root, 'postgresql'));
  const LD_LIBRARY_PATH = readdirSync(root)
    .map((folder) => join(root, folder))
    .join(':');
  return launch(join(root, 'postgresql', version, 'bin', name), args, { env: { LD_LIBRARY_PATH } });
}
