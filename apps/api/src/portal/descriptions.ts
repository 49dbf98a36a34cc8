import {
  DEFAULT_SCHEMA,
  findPosition,
  isObscore,
  publicName,
  type Config,
  type Job,
  type Metadata,
  type PublishedColumn,
  type PublishedTable,
} from '@almagest/archive';
import type {
  ColumnInfo,
  JobDetails,
  JobInfo,
  TableInfo,
  TableList,
} from '@almagest/portal/contract';
import { findFootprint } from './footprint-column';
import { describeTerms } from './site-description';
import { describeFiles } from './table-files';
import { findTimeColumns, julianOriginOf } from './time-columns';

/** A `TableList` as JSON, a table at a time. */
export function* tableListJson({ tables }: Metadata): Generator<string> {
  const empty: TableList = { tables: [], defaultSchema: DEFAULT_SCHEMA };
  const [before, after] = JSON.stringify(empty).split('[]');
  yield `${before}[`;
  for (const [index, table] of tables.entries())
    yield `${index > 0 ? ',' : ''}${JSON.stringify(describeTable(table, tables))}`;
  yield `]${after}`;
}

function describeColumn(column: Omit<PublishedColumn, 'storedAs'>): ColumnInfo {
  const { name, type, unit, ucd, description, principal, indexed } = column;
  const julianOrigin = julianOriginOf(column);
  return { name, type, unit, ucd, description, principal, indexed, julianOrigin };
}

/** ObsCore's own description does not say whose rows it shows, nor so whether they are synthetic. */
function describeSources(tables: readonly PublishedTable[]): string {
  const mapped = tables.filter(({ features }) => features.obscore);
  const [only, second] = mapped;
  return only && !second
    ? `It shows rows of ${publicName(only)}. ${only.description ?? ''}`.trim()
    : `It shows rows of ${mapped.map(publicName).join(', ')}.`;
}

function describeTable(table: PublishedTable, all: readonly PublishedTable[]): TableInfo {
  const {
    schema,
    name,
    description,
    columns,
    examples,
    features: { embargo, files },
  } = table;
  const program = columns.find(
    (column) =>
      column.ucd?.includes('obs.proposal') === true ||
      /^(progid|prog(ram)?_id|proposal_id)$/i.test(column.name),
  );
  return {
    listedAs: publicName(table),
    schema,
    name,
    description:
      isObscore(table) && table.origin === 'standard'
        ? `${description}. ${describeSources(all)}`
        : description,
    rowCount: embargo ? undefined : table.rowCount,
    isEstimate: table.origin === 'adopted' && !embargo && table.rowCount !== undefined,
    hasEmbargo: embargo !== undefined,
    position: table.layout?.position,
    timeColumns: findTimeColumns(columns),
    programColumn: embargo?.program ?? program?.name,
    footprintColumn: findFootprint(columns)?.name,
    fileColumn: files?.column,
    files: describeFiles(table, all),
    columns: columns.map(describeColumn),
    examples,
  };
}

export function describeJob(job: Job, config: Config, maxQueryLength = Infinity): JobInfo {
  const {
    id,
    phase,
    runId,
    rowCount,
    error,
    startedAt,
    parameters: { query = '', upload = '', maxrec },
  } = job;
  const silence = Date.now() - (job.heartbeatAt ?? new Date()).getTime();
  return {
    id,
    phase,
    isStalled: phase === 'EXECUTING' && silence > 1000 * config.workerTimeoutSeconds,
    runId,
    owner: job.owner,
    maxRows: maxrec ?? null,
    query: query.slice(0, maxQueryLength),
    isCut: query.length > maxQueryLength,
    uploads: upload.match(/(?<=^|;)\w+(?=,)/g) ?? [],
    createdAt: job.createdAt.toISOString(),
    seconds: startedAt && ((job.endedAt ?? new Date()).getTime() - startedAt.getTime()) / 1000,
    destroyAt: job.destroyAt.toISOString(),
    rowCount,
    overflowed: job.result?.overflowed ?? false,
    error,
  };
}

export function describeJobInFull(job: Job, config: Config): JobDetails {
  const { fields = [], links, terms } = job.result ?? {};
  const position = findPosition(fields);
  return {
    ...describeJob(job, config),
    columns: fields.map(describeColumn),
    position: position && [position.ra.name, position.dec.name],
    footprint: findFootprint(fields)?.name,
    files: links?.table === undefined ? undefined : { column: links.column, table: links.table },
    moreFiles: links?.others,
    terms: terms && describeTerms(terms),
  };
}
