// npm runs this before `npm pack`, and when it installs from a git URL. It builds the workspaces,
// and copies them to where the package finds them by their names.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { build, markInstalled } from './build.mjs';

const read = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function assemble() {
  rmSync('dist', { recursive: true, force: true });
  const { dependencies } = read('.');
  for (const folder of ['packages', 'apps'].flatMap((parent) =>
    readdirSync(parent).map((name) => join(parent, name)),
  )) {
    const manifest = read(folder);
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
}

// `npx almagest` in a checkout comes by here too, and must stay quick.
if (process.env.npm_command !== 'exec') {
  if (/^(ci|install)$/.test(process.env.npm_command)) markInstalled();
  build();
  assemble();
}
