// What the operator's commands need to load and publish tables. It reads and writes the whole
// catalog, whoever may see it, so routes must not import it.

export { visibilityOf } from './access/embargo';
export { isIdentifierType } from './catalog/key-columns';
export {
  storedName,
  type Embargo,
  type FileSource,
  type Layout,
  type ObscoreMapping,
  type TableFeatures,
} from './catalog/metadata';
export { findNameColumns } from './catalog/name-columns';
export { OBSCORE_COLUMNS } from './catalog/obscore/columns';
export {
  enclosed,
  expressionsOf,
  REQUIRED_OBSCORE_COLUMNS,
  translateMapping,
} from './catalog/obscore/mapping';
export { updateObscore } from './catalog/obscore/registration';
export { namedAsPosition } from './catalog/position';
export { findPublished, readMetadata } from './catalog/read-metadata';
export { grantReading } from './catalog/reading-rights';
export { registerTable, unregisterTable } from './catalog/registration';
export { columnDefinitions, copyIn, withStoredNames } from './database/copy-in';
export { readState, writeState } from './database/installation-state';
export type { Queryable } from './database/queryable';
