// Each rule gives its faults as `{ title, path }`, where the path is the edges that break it.
import { pathsFrom, WORKSPACES } from './folder-graphs.mjs';

const ARCHIVE = 'packages/archive/src';

/** From the lowest to the highest. The archive's other folders only have to form no cycle. */
const LAYERS = [['config'], ['database'], ['catalog'], ['access'], ['query'], ['files', 'jobs']];

/** A shortest cycle through each node that is in one. */
export function cycles(graphs) {
  return [...graphs].flatMap(([folder, edges]) => {
    const shortestFirst = [...new Set(edges.map(({ from }) => from))]
      .map((node) => pathsFrom(node, edges).get(node))
      .filter(Boolean)
      .sort((a, b) => a.length - b.length);
    const reported = new Set();
    const faults = [];
    for (const path of shortestFirst) {
      if (path.every(({ from }) => reported.has(from))) continue;
      for (const { from } of path) reported.add(from);
      const place = folder === WORKSPACES ? 'between packages' : `in ${folder}`;
      faults.push({ title: `Import cycle ${place}`, path });
    }
    return faults;
  });
}

/** A layer may not import a higher one, neither directly nor through a folder that is no layer. */
export function upwardImports(graphs) {
  const edges = graphs.get(ARCHIVE) ?? [];
  const heightOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
  const order = LAYERS.map((layer) => layer.join(', ')).join(' < ');
  return LAYERS.flat().flatMap((layer) => {
    const usable = edges.filter(({ from }) => from === layer || heightOf(from) === -1);
    return [...pathsFrom(layer, usable)]
      .filter(([reached]) => heightOf(reached) > heightOf(layer))
      .map(([, path]) => ({ title: `Import against the archive's layers (${order})`, path }));
  });
}
