import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readWorkspaces } from './workspaces.mjs';

const COMPILED = /\.(js|js\.map|d\.ts)$/;

/** tsc leaves behind what it once compiled from a file that has since been moved or deleted. */
export function removeStaleOutput() {
  for (const { folder, manifest } of readWorkspaces()) {
    const dist = join(folder, 'dist');
    if (!manifest.scripts.build.startsWith('tsc') || !existsSync(dist)) continue;
    for (const path of readdirSync(dist, { recursive: true }))
      if (COMPILED.test(path) && !existsSync(join(folder, 'src', path.replace(COMPILED, '.ts'))))
        rmSync(join(dist, path), { force: true });
  }
}
