import type { Expression, QueryBody, SelectItem, Statement, TableReference } from './tree';

export type SyntaxNode = Statement | QueryBody | SelectItem | TableReference | Expression;

/** Visits every node with its depth. It does not recurse, so it is safe on a tree of any height. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode, depth: number) => void): void {
  const pending: [object, number][] = [[root, 0]];
  for (let entry; (entry = pending.pop());) {
    const [item, depth] = entry;
    const isNode = 'kind' in item;
    if (isNode) visit(item as SyntaxNode, depth);
    const span = 'span' in item ? item.span : undefined;
    // Children are pushed last to first, so that they are visited first to last.
    for (const child of Object.values(item).reverse() as unknown[]) {
      if (typeof child === 'object' && child && child !== span)
        pending.push([child, depth + Number(isNode)]);
    }
  }
}
