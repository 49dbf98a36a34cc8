import type { Field } from '@almagest/formats';
import { EntitySchema } from 'typeorm';
import type { FileLinks } from '../query/link-service';
import type { Parameters } from '../query/request';

export type Phase = 'PENDING' | 'QUEUED' | 'EXECUTING' | 'COMPLETED' | 'ERROR' | 'ABORTED';

export const ACTIVE_PHASES: readonly Phase[] = ['PENDING', 'QUEUED', 'EXECUTING'];

export interface JobResult {
  readonly fields: readonly Field[];
  readonly overflowed: boolean;
  readonly links?: FileLinks | undefined;
  /** Of the result in the format that the job asked for. */
  readonly mediaType: string;
  readonly size: number;
}

export interface Job {
  readonly id: string;
  /** Who may list it: the hash of an anonymous caller's cookie. */
  readonly visitor: string | null;
  /** The user who alone may see it. Without one, whoever knows its id may. */
  readonly owner: string | null;
  /** For the links in its result. */
  readonly serviceUrl: string;
  /** Whom its limits count against. */
  readonly account: string;
  /** Tells apart the browsers behind one address, which take turns. */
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
    visitor: { type: 'text', nullable: true },
    owner: { type: 'text', nullable: true },
    serviceUrl: { name: 'service_url', type: 'text' },
    runId: { name: 'run_id', type: 'text', nullable: true },
    account: { type: 'text' },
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

/** Where the store has all of a job's files. */
export function jobFolder(id: string): string {
  return `jobs/${id}`;
}

/** A job's columns under the names of its fields, for SQL that is written by hand. */
export const JOB_COLUMNS = Object.entries(JobEntity.options.columns)
  .map(([field, { name = field }]) => `${name} AS "${field}"`)
  .join(', ');

/** A long query counts as stored too. */
export function parameterBytes({ parameters }: Pick<Job, 'parameters'>): number {
  return JSON.stringify(parameters).length;
}
