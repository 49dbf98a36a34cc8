export { Accounts, type ListedUser } from './access/accounts';
export type { Caller, User } from './access/caller';
export { viewFor } from './access/callers-view';
export { Catalog } from './access/catalog';
export { PasswordCheck } from './access/password-check';
export { SESSION_SECONDS, Tokens, type NewToken, type Token } from './access/tokens';
export { openArchive, openDatabase, type Archive } from './archive';
export { adqlText } from './catalog/adql-text';
export {
  framesOfColumn,
  systemOfFrame,
  unitOfColumn,
  unknownFrameOf,
} from './catalog/column-evidence';
export { defaultIdOf, defaultIdPrefix } from './catalog/file-addresses';
export { keyCandidates } from './catalog/key-columns';
export {
  DEFAULT_SCHEMA,
  findListed,
  listedRowCount,
  publicName,
  type Example,
  type ForeignKey,
  type Metadata,
  type PublishedColumn,
  type PublishedTable,
  type TableName,
} from './catalog/metadata';
export { isObscore } from './catalog/obscore/columns';
export { findPosition, isIcrs } from './catalog/position';
export { isNumber, namedPositions, type NamedPosition } from './catalog/position-names';
export { readLogo, type Licence, type Site } from './catalog/site';
export { termsOf, type Terms } from './catalog/terms';
export { readConfig, spoolFolder, type Config } from './config/config';
export { DEFAULT_HOME, SETTINGS } from './config/settings';
export { Database } from './database/database';
export { diagnose } from './diagnose';
export {
  ArchiveError,
  INTERNAL_FAULT,
  invalid,
  quoted,
  TooManyRequests,
  type FaultKind,
} from './errors';
export { Admission } from './fairness/admission';
export { Incoming, type Intake } from './fairness/incoming';
export { quotaKeyOf } from './fairness/quota-key';
export { Shares, type Share } from './fairness/shares';
export type { FileTable } from './files/file-keys';
export { isStored, type ArchivedFile, type StoredFile } from './files/archived-file';
export type {
  Association,
  Calibration,
  Product,
  Related,
  RelatedFile,
  Wanted,
} from './files/associations/association';
export { Associations, PAIRS_FOR_A_FILE } from './files/associations/associations';
export { Files, folderOf, type FileCollection, type SelectionQuery } from './files/files';
export { Jobs, type JobFilter, type JobLimits, type JobSummary, type Submitter } from './jobs/jobs';
export type { ExtractRequest } from './jobs/extracts/extract';
export * as jobKinds from './jobs/kinds/all';
export { putBack } from './jobs/queues/entries';
export type { Ticket } from './jobs/queues/job-queue';
export { JOB_QUEUE, SPARE_PLACE_QUEUE, TASK_QUEUES, type Entry } from './jobs/queues/queues';
export { MAX_INTERRUPTIONS } from './jobs/records/attempts';
export { ACTIVE_PHASES, type Job } from './jobs/records/job';
export type { SentFiles } from './jobs/records/job-uploads';
export { mayHave, nextPlace, type Place } from './jobs/records/places';
export { Results, type StoredResult } from './jobs/results';
export { keepSchedules } from './jobs/running/schedules';
export { log, logError, logOutage, setLogLevel } from './log';
export { ActiveQueries, type ActiveQuery, type Activity } from './monitoring/active-queries';
export { AvailabilityCheck, type Availability } from './monitoring/availability';
export type { JobStatistics } from './monitoring/job-statistics';
export { Overview } from './monitoring/overview';
export { NameResolver } from './names/name-resolver';
export { readStarName } from './names/star-names';
export { importUsers, type ImportOptions, type ImportReport } from './people/import-users';
export { PasswordLinks, type NewPasswordLink, type PasswordLink } from './people/password-links';
export { findPrograms, warningsOn } from './people/programs-in-rows';
export { Teams } from './people/teams';
export { explainOutage } from './query/database-errors';
export { GZIP_OPTIONS, gzipped } from './query/gzip';
export { QueryEngine, type QueryResult } from './query/query-engine';
export {
  readOutputFormat,
  readQueryRequest,
  requestedFormat,
  type OutputFormat,
  type Parameters,
} from './query/request';
export { ResultWriter } from './query/result-writer';
export { MAX_UPLOADS, readUploads } from './query/uploads/declarations';
export { uploadTooLarge } from './query/uploads/download';
export { readUpload } from './query/uploads/read-upload';
export { renameUsage } from './usage/daily-totals';
export { readDayRange } from './usage/days';
export { UsageCounter } from './usage/usage-counter';
export {
  PERIODS,
  readUsage,
  type Period,
  type UsageLine,
  type UsageRequest,
} from './usage/usage-report';
