/** The key of the graph whose nodes are the workspaces. */
export const WORKSPACES = '';

/** A workspace's folder, such as `packages/adql`, is one step of a path. */
function stepsOf(path) {
  const [parent, workspace, ...rest] = path.split('/');
  return [`${parent}/${workspace}`, ...rest];
}

/**
 * A graph for each folder. Its nodes are the subfolders and the files directly in it. An edge is
 * `{ from, to, imports }`, with all the imports that lead from the one node into the other.
 */
export function folderGraphs(imports) {
  const graphs = new Map();
  for (const found of imports) {
    const [fromSteps, toSteps] = [stepsOf(found.from), stepsOf(found.to)];
    const depth = fromSteps.findIndex((step, index) => step !== toSteps[index]);
    if (depth === -1) continue;
    // A workspace that imports itself by its name is a cycle of one.
    const [from, to] = [fromSteps[depth], toSteps[depth] ?? fromSteps[depth]];
    const folder = fromSteps.slice(0, depth).join('/');
    if (!graphs.has(folder)) graphs.set(folder, []);
    const edges = graphs.get(folder);
    const known = edges.find((edge) => edge.from === from && edge.to === to);
    if (known) known.imports.push(found);
    else edges.push({ from, to, imports: [found] });
  }
  return graphs;
}

/** The edges of a shortest path from `start` to each node that it reaches, perhaps itself. */
export function pathsFrom(start, edges) {
  const paths = new Map();
  const queue = [{ node: start, path: [] }];
  for (const { node, path } of queue)
    for (const edge of edges) {
      if (edge.from !== node || paths.has(edge.to)) continue;
      paths.set(edge.to, [...path, edge]);
      queue.push({ node: edge.to, path: [...path, edge] });
    }
  return paths;
}
