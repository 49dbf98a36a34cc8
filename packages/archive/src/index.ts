export { openArchive, openDatabase, type Archive } from './archive';
export { AvailabilityCheck, type Availability } from './availability';
export { Catalog } from './catalog/catalog';
export {
  publicName,
  type Example,
  type ForeignKey,
  type Metadata,
  type PublishedColumn,
  type PublishedTable,
} from './catalog/metadata';
export { findPosition } from './catalog/position';
export { publishedDescription } from './catalog/registration';
export { readConfig, spoolFolder, type Config } from './config/config';
export { DEFAULT_HOME, SETTINGS } from './config/settings';
export type { Database } from './database/database';
export { readFact, writeFact } from './database/facts';
export { ArchiveError, INTERNAL_FAULT, invalid, quoted, type FaultKind } from './errors';
export { readFiles } from './ingest/files';
export { loadTable, type LoadOptions } from './ingest/load-table';
export { readTableName } from './ingest/names';
export { planTable, type TableChoices, type TablePlan } from './ingest/plan';
export { ACTIVE_PHASES, type Job, type Phase } from './jobs/job';
export { QUEUE_NAME, type Dispatch } from './jobs/job-queue';
export type { SentFiles } from './jobs/job-uploads';
export { JobRunner } from './jobs/job-runner';
export { JobSweeper } from './jobs/job-sweeper';
export { Jobs, type JobFilter, type JobLimits, type JobSummary } from './jobs/jobs';
export { Results, type StoredResult } from './jobs/results';
export { logError, logOutage } from './log';
export { explainOutage } from './query/database-errors';
export { QueryEngine } from './query/query-engine';
export {
  readQueryRequest,
  requestedFormat,
  type OutputFormat,
  type Parameters,
} from './query/request';
export { MAX_UPLOADS } from './uploads/declarations';
export { uploadTooLarge } from './uploads/download';
