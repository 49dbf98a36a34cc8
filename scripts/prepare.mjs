// npm runs this before `npm pack`, and when it installs from a git URL. It builds the workspaces,
// and copies them to where the package finds them by their names.
//
// npm ignores the lockfile of a package that it installs from a tarball or from git, even an
// npm-shrinkwrap.json. So package.json has `bundleDependencies`, which packs the libraries as the
// lockfile installed them, and the lockfile goes along as their list.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { build, markInstalled } from './build.mjs';
import { readJson, readWorkspaces } from './workspaces.mjs';

function assemble() {
  rmSync('dist', { recursive: true, force: true });
  const { dependencies } = readJson('package.json');
  for (const { folder, manifest } of readWorkspaces()) {
    for (const [name, range] of Object.entries(manifest.dependencies ?? {}))
      if (!name.startsWith('@almagest/') && dependencies[name] !== range)
        throw new Error(
          `The package needs what ${folder} needs. Add "${name}": "${range}" to package.json.`,
        );
    for (const file of ['package.json', ...manifest.files])
      cpSync(join(folder, file), join('dist/node_modules', manifest.name, file), {
        recursive: true,
        filter: (path) => !path.endsWith('.map'),
      });
  }
  cpSync('package-lock.json', 'dist/package-lock.json');
}

// `npx almagest` in a checkout comes by here too, and must stay quick.
if (process.env.npm_command !== 'exec') {
  if (/^(ci|install)$/.test(process.env.npm_command)) markInstalled();
  build();
  assemble();
}
