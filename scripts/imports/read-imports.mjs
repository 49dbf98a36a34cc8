import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cruise } from 'dependency-cruiser';
import { readWorkspaces } from '../workspaces.mjs';

/**
 * Every import among the project's own source files, as `{ from, to }`. Imports of types count,
 * and tests do not. When a workspace is imported by its name, `to` is its folder, so nothing
 * needs to be built first.
 */
export async function readImports() {
  const workspaces = readWorkspaces();
  const sources = workspaces.map(({ folder }) => join(folder, 'src')).filter(existsSync);
  const { output } = await cruise(
    sources,
    { tsPreCompilationDeps: true, doNotFollow: 'node_modules|/dist/', exclude: '\\.test\\.tsx?$' },
    { extensions: ['.ts', '.tsx', '.d.ts', '.js', '.json'] },
  );
  const workspaceNamed = (specifier) =>
    workspaces.find(({ manifest }) => `${specifier}/`.startsWith(`${manifest.name}/`));

  return output.modules.flatMap(({ source: from, dependencies }) =>
    dependencies.flatMap(({ module: specifier, resolved, couldNotResolve }) => {
      if (!specifier.startsWith('.')) {
        const workspace = workspaceNamed(specifier);
        return workspace ? [{ from, to: workspace.folder }] : [];
      }
      // An import that was passed over could hide a cycle.
      if (couldNotResolve) throw new Error(`${from} imports "${specifier}", which does not exist.`);
      return [{ from, to: resolved }];
    }),
  );
}
