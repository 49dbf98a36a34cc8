import { featureEntries } from '../features/features';
import { writeYaml } from '../yaml/write-yaml';
import type { Descriptor } from './descriptor';

/** The YAML of a descriptor, with one line for each column. */
export function writeDescriptor(descriptor: Descriptor): string {
  return writeYaml(
    { ...descriptor, ...featureEntries(descriptor) },
    (keys) => keys.length === 2 && keys[0] === 'columns',
  );
}
