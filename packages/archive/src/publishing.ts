// What the operator's commands need to load and publish tables. It reads and writes the whole
// catalog, whoever may see it, so routes must not import it.

export { visibilityOf } from './access/guard';
export {
  allRowsOf,
  inHeldSchema,
  isReleased,
  isSeparated,
  newHeldName,
  programOf,
  textArray,
  TODAY,
  type SeparatedTable,
} from './access/held/held-table';
export { retireCopies } from './access/held/program-copies';
export {
  countPublicRows,
  distributeRows,
  dropHeldRows,
  reuniteRows,
  separateAgain,
  separateRows,
} from './access/held/separation';
export { measureFields } from './access/held/wider-fields';
export {
  CALIBRATION_ROLES,
  type CalibrationKind,
  type CalibrationRules,
  type ProductLink,
  type Tolerance,
} from './catalog/association-rules';
export {
  FIELD_OF_VIEW,
  FOOTPRINT,
  type ComputedColumn,
  type HeaderChoices,
  type PositionSource,
  type TimeSource,
} from './catalog/derivations';
export { PATH_MARK } from './catalog/file-addresses';
export { isIdentifierType } from './catalog/key-columns';
export {
  findNamed,
  findRenamed,
  HELD_SCHEMA,
  storedName,
  type Embargo,
  type FileSource,
  type Layout,
  type ObscoreMapping,
  type ReleaseRule,
  type TableFeatures,
} from './catalog/metadata';
export { findNameColumns } from './catalog/name-columns';
export { findNumberColumns } from './catalog/number-columns';
export { OBSCORE_COLUMNS } from './catalog/obscore/columns';
export {
  catalogOf,
  enclosed,
  expressionsOf,
  REQUIRED_OBSCORE_COLUMNS,
  storedObscoreColumn,
  translateMapping,
} from './catalog/obscore/mapping';
export { updateObscore } from './catalog/obscore/registration';
export { brokenProductLinks, joinFor, type ProductJoin } from './catalog/products';
export { findPublished, readMetadata } from './catalog/read-metadata';
export { grantReadingOfTable } from './catalog/reading-rights';
export { registerTable, unregisterTable } from './catalog/registration';
export { AT_ONCE, releaseDayOf, storedColumn, usualReleaseDayOf } from './catalog/release-day';
export { writeSite } from './catalog/site';
export {
  columnDefinitions,
  copyIn,
  KEEP_ROWS_WHOLE,
  withStoredNames,
  withUnicodeOf,
} from './database/copy-in';
export { MIGRATION_COUNT } from './database/database';
export { readState, writeState } from './database/installation-state';
export type { Queryable } from './database/queryable';
export { attempt, lockChanges, lockPublishing, runBetweenQueries } from './database/table-locks';
export type { RowReader } from './files/associations/calibration-search';
export { tryRules, type KindTrial } from './files/associations/rule-trial';
export { openStore } from './storage/open-store';
export type { Store } from './storage/store';
