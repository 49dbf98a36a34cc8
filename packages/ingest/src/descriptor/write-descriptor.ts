import { Document, isMap, isSeq, visit } from 'yaml';
import { featureEntries } from '../features/features';
import type { Descriptor } from './descriptor';

/** The YAML of a descriptor, with one line for each column. */
export function writeDescriptor(descriptor: Descriptor): string {
  const written = { ...descriptor, ...featureEntries(descriptor) };
  const document = new Document(written, { aliasDuplicateObjects: false });
  visit(document, (_, node, path) => {
    const isColumn = isMap(node) && path.length > 4 && !isSeq(path.at(-1));
    if (isColumn || (isSeq(node) && !node.items.some(isMap))) node.flow = true;
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: 'none' });
}
