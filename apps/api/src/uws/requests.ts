import {
  invalid,
  quoted,
  type JobFilter,
  type JobLimits,
  type Parameters,
  type SentFiles,
} from '@almagest/archive';
import {
  readChoice,
  readCount,
  required,
  toChoice,
  type RequestParameters,
} from '../http/parameters';

/** The parameters that steer a job and are no part of its query. */
const CONTROLS = ['phase', 'action', 'executionduration', 'destruction'];

/** All the phases that UWS names. A list may ask for the last four, though no job here has them. */
const PHASES = [
  'PENDING',
  'QUEUED',
  'EXECUTING',
  'COMPLETED',
  'ERROR',
  'ABORTED',
  'UNKNOWN',
  'HELD',
  'SUSPENDED',
  'ARCHIVED',
];

/** Far more than a job list shows. */
const MAX_JOB_IDS = 100_000;

export type PhaseChange = 'RUN' | 'ABORT';

/** What a request sets on a job, new or existing. */
export interface JobSettings {
  /** The parameters of the job's query. */
  readonly parameters: Parameters;
  readonly files: SentFiles;
  readonly limits: JobLimits;
  readonly phaseChange: PhaseChange | undefined;
}

/** How long a request for a job may block until the job's phase changes. */
export interface Wait {
  /** Infinity asks for as long as the service allows. */
  readonly seconds: number;
  /** If given, the request blocks only while the job is in this phase. */
  readonly phase: string | undefined;
}

export function readNewJob(parameters: RequestParameters): JobSettings {
  const run = readChoice(parameters, 'phase', ['RUN', 'PENDING']) === 'RUN';
  return { ...readContents(parameters), phaseChange: run ? 'RUN' : undefined };
}

export function readJobUpdate(parameters: RequestParameters): JobSettings {
  return { ...readContents(parameters), phaseChange: readPhase(parameters) };
}

export function asksForDeletion(parameters: RequestParameters): boolean {
  return readChoice(parameters, 'action', ['DELETE']) !== undefined;
}

export function readPhaseChange(parameters: RequestParameters): PhaseChange {
  return required(readPhase(parameters), 'PHASE');
}

/** At least one of the two limits must be given. */
export function readLimitsChange(parameters: RequestParameters): JobLimits {
  const limits = readLimits(parameters);
  required(limits.executionDuration ?? limits.destroyAt, 'EXECUTIONDURATION or DESTRUCTION');
  return limits;
}

export function readWait(parameters: RequestParameters): Wait {
  const seconds = readCount(parameters, 'wait', -1) ?? 0;
  return {
    seconds: seconds < 0 ? Infinity : seconds,
    phase: parameters.get('phase')?.toUpperCase(),
  };
}

export function readJobIds(parameters: RequestParameters): string[] {
  const ids = required(parameters.get('job_ids'), 'JOB_IDS').split(/[\s,]+/, MAX_JOB_IDS + 1);
  if (ids.length > MAX_JOB_IDS) throw invalid(`JOB_IDS can name at most ${MAX_JOB_IDS} jobs.`);
  return ids;
}

export function readFilter(parameters: RequestParameters): JobFilter {
  const phases = parameters.all('phase').map((phase) => toChoice(phase, 'phase', PHASES));
  return {
    phases: phases.length > 0 ? phases : undefined,
    after: readInstant(parameters, 'after'),
    last: readCount(parameters, 'last', 1),
  };
}

function readContents(parameters: RequestParameters): Omit<JobSettings, 'phaseChange'> {
  return {
    parameters: parameters.toRecord(CONTROLS),
    files: parameters.files,
    limits: readLimits(parameters),
  };
}

function readPhase(parameters: RequestParameters): PhaseChange | undefined {
  return readChoice(parameters, 'phase', ['RUN', 'ABORT']);
}

function readLimits(parameters: RequestParameters): JobLimits {
  return {
    executionDuration: readCount(parameters, 'executionduration', 0),
    destroyAt: readInstant(parameters, 'destruction'),
  };
}

/** A time without a zone is in UTC. A space before the zone is a `+` that was not percent-encoded. */
export function readInstant(parameters: RequestParameters, name: string): Date | undefined {
  const text = parameters.get(name);
  if (text === undefined) return undefined;
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))?(Z|[+ -]\d\d:\d\d)?$/.exec(
      text.trim(),
    ) ?? [];
  const instant = new Date(`${day ?? 'none'}T${time}${zone.replace(' ', '+')}`);
  if (Number.isNaN(instant.getTime()))
    throw invalid(
      `${name.toUpperCase()} must be a time like 2030-01-31T12:00:00Z, not ${quoted(text)}.`,
    );
  return instant;
}
