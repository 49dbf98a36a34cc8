import { Document, isMap, isPair, isScalar, isSeq, visit } from 'yaml';

/**
 * YAML for an operator to edit. A list of names stands on one line, and so does each mapping for which
 * `isShort` is true, given the keys that lead to it. `commentOn` can put a remark above an entry.
 */
export function writeYaml(
  value: object,
  isShort: (keys: readonly string[]) => boolean,
  commentOn: (keys: readonly string[]) => string | undefined = () => undefined,
): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, (_, node, path) => {
    const keys = [...path, node].flatMap((step) =>
      isPair(step) && isScalar(step.key) ? String(step.key.value) : [],
    );
    if ((isMap(node) && isShort(keys)) || (isSeq(node) && !node.items.some(isMap)))
      node.flow = true;
    const comment = isPair(node) && commentOn(keys);
    if (comment && isScalar(node.key)) node.key.commentBefore = ` ${comment}`;
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: 'none' });
}
