// Fails if imports do not run one way: between workspaces, and inside each folder of each.
import process from 'node:process';
import { folderGraphs } from './imports/folder-graphs.mjs';
import { readImports } from './imports/read-imports.mjs';
import { cycles, upwardImports } from './imports/rules.mjs';

const IMPORTS_SHOWN = 3;

function describeEdge({ imports }) {
  const lines = imports.slice(0, IMPORTS_SHOWN).map(({ from, to }) => `  ${from} imports ${to}`);
  if (imports.length > IMPORTS_SHOWN) lines.push(`    and ${imports.length - IMPORTS_SHOWN} more`);
  return lines;
}

function describeFault({ title, path }) {
  const nodes = [path[0].from, ...path.map(({ to }) => to)];
  return [`${title}: ${nodes.join(' -> ')}`, ...path.flatMap(describeEdge)].join('\n');
}

const imports = await readImports();
const graphs = folderGraphs(imports);
const faults = [...cycles(graphs), ...upwardImports(graphs)];
if (faults.length === 0) process.stdout.write(`All ${imports.length} imports run one way.\n`);
else {
  process.stderr.write(`${faults.map(describeFault).join('\n\n')}\n`);
  process.exitCode = 1;
}
