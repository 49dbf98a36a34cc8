import type { Field } from '@almagest/formats';
import { EntitySchema } from 'typeorm';
import type { FileLinks } from '../../query/link-service';
import type { Parameters } from '../../query/request';
import type { Terms } from '../../catalog/terms';

export type Phase = 'PENDING' | 'QUEUED' | 'EXECUTING' | 'COMPLETED' | 'ERROR' | 'ABORTED';

export const ACTIVE_PHASES: readonly Phase[] = ['PENDING', 'QUEUED', 'EXECUTING'];

export interface JobResult {
  readonly fields: readonly Field[];
  readonly overflowed: boolean;
  readonly uploadNotes?: readonly string[] | undefined;
  /** As they were when the job ran, so that all its formats say the same. */
  readonly terms?: Terms | undefined;
  readonly links?: FileLinks | undefined;
  /** Of the result in the format that the job asked for. */
  readonly mediaType: string;
  readonly size: number;
}

/** A job that a caller can follow through UWS, as PostgreSQL records it. */
export interface Job {
  readonly id: string;
  /** The name of the kind whose handler runs it. */
  readonly kind: string;
  /** Who may list it: the hash of an anonymous caller's cookie. */
  readonly visitor: string | null;
  /** The user who alone may see it. Without one, whoever knows its id may. */
  readonly owner: string | null;
  /** For the links in its result. */
  readonly serviceUrl: string;
  /** Whom its limits count against. */
  readonly quotaKey: string;
  /** One browser among those behind an address. A caller's lanes take turns. */
  readonly lane: string;
  /** The caller's own name for it. */
  readonly runId: string | null;
  readonly phase: Phase;
  readonly parameters: Parameters;
  /** In seconds. */
  readonly executionDuration: number;
  readonly createdAt: Date;
  readonly queuedAt: Date | null;
  readonly startedAt: Date | null;
  readonly endedAt: Date | null;
  readonly destroyAt: Date;
  /** How often a worker has taken it. Only the latest attempt may finish it. */
  readonly attempt: number;
  /** How often it lost its worker or the database. */
  readonly interruptions: number;
  readonly storedBytes: number;
  /** When its worker last reported. An ended job keeps this until its leftovers are removed. */
  readonly heartbeatAt: Date | null;
  /** The rows written so far. */
  readonly rowCount: number;
  readonly result: JobResult | null;
  readonly error: string | null;
}

export const JobEntity = new EntitySchema<Job>({
  name: 'jobs',
  columns: {
    id: { type: 'text', primary: true },
    kind: { type: 'text' },
    visitor: { type: 'text', nullable: true },
    owner: { type: 'text', nullable: true },
    serviceUrl: { name: 'service_url', type: 'text' },
    runId: { name: 'run_id', type: 'text', nullable: true },
    quotaKey: { name: 'account', type: 'text' },
    lane: { type: 'text' },
    queuedAt: { name: 'queued_at', type: 'timestamptz', nullable: true },
    interruptions: { type: 'int4' },
    storedBytes: { name: 'stored_bytes', type: 'float8' },
    phase: { type: 'text' },
    parameters: { type: 'json' },
    executionDuration: { name: 'execution_duration', type: 'int4' },
    createdAt: { name: 'created_at', type: 'timestamptz' },
    startedAt: { name: 'started_at', type: 'timestamptz', nullable: true },
    endedAt: { name: 'ended_at', type: 'timestamptz', nullable: true },
    destroyAt: { name: 'destroy_at', type: 'timestamptz' },
    attempt: { type: 'int4' },
    heartbeatAt: { name: 'heartbeat_at', type: 'timestamptz', nullable: true },
    rowCount: { name: 'row_count', type: 'float8' },
    result: { type: 'json', nullable: true },
    error: { type: 'text', nullable: true },
  },
});

export function isJobId(text: string): boolean {
  return /^[0-9a-f]{32}$/.test(text);
}

/** Where the store has all of a job's files. */
export function jobFolder(id: string): string {
  // An id may come from Redis, and this folder gets removed.
  if (!isJobId(id)) throw new Error(`"${id}" is not the id of a job.`);
  return `jobs/${id}`;
}

/** A job's columns under the names of its fields, for SQL that is written by hand. */
export const JOB_COLUMNS = Object.entries(JobEntity.options.columns)
  .map(([field, { name = field }]) => `${name} AS "${field}"`)
  .join(', ');

/** The parameters count against the limit on stored bytes, since a query may be long. */
export function parameterBytes({ parameters }: Pick<Job, 'parameters'>): number {
  return Buffer.byteLength(JSON.stringify(parameters));
}
