// What the operator's commands need to load and publish tables. It reads and writes the whole
// catalog, whoever may see it, so routes must not import it.

export { visibilityOf } from './access/embargo';
export { findPublished, readMetadata } from './catalog/catalog';
export { isIdentifierType } from './catalog/key-columns';
export {
  storedName,
  type Embargo,
  type FileSource,
  type Layout,
  type ObscoreMapping,
  type Services,
} from './catalog/metadata';
export { findNameColumns } from './catalog/name-columns';
export { namedAsPosition } from './catalog/position';
export { registerTable, unregisterTable } from './catalog/registration';
export { columnDefinitions, copyIn, withStoredNames } from './database/copy-in';
export { readFact, writeFact, type Queryable } from './database/facts';
export { grantReading } from './database/reader-role';
export { OBSCORE_COLUMNS } from './obscore/columns';
export { enclosed, expressionsOf, REQUIRED, translateMapping } from './obscore/mapping';
export { updateObscore } from './obscore/registration';
