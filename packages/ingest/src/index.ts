export { summarizeAdditions } from './added/added-columns';
export { Apply, readArchiveFile } from './archive-file/apply';
export { exportArchive } from './archive-file/export';
export type { Report } from './archive-file/reports';
export { archiveJsonSchema } from './archive-file/schema';
export { someOf } from './counted';
export { decide, type Decided, type DecisionRequest } from './decide';
export { NEVER, readReleaseDay, type Decision } from './decisions/decisions';
export type { Descriptor } from './descriptor/descriptor';
export { readDescriptorFile } from './descriptor/read-descriptor';
export { summarizeFeatures } from './features/features';
export { listHiddenFiles, readHoldings, type Holding } from './holdings';
export {
  Ingest,
  type IngestEvents,
  type IngestOutcome,
  type IngestRequest,
} from './ingesting/ingest';
export { mirrorTable } from './mirror/mirror-table';
export { updateMirror } from './mirror/update/update-mirror';
export { planTable } from './planning/plan';
export { isSample, SAMPLE_MARK } from './recipes/sample-mark';
export { publishTable } from './revisions/publish-table';
export { SEPARATOR_NAMES, separatorNamed } from './sources/reading-options';
export { readTableName, requirePublished } from './table-names';
export { adoptTable } from './tables/adopt-table';
export { dropTable, findDroppable } from './tables/drop-table';
export { loadTable, type Loaded, type Progress } from './tables/load-table';
export { renameTable } from './tables/rename-table';
