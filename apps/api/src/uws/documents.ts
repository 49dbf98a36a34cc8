import { ArchiveError, type Caller, type Job, type JobSummary } from '@almagest/archive';
import {
  element,
  errorVotable,
  optionalElement,
  xmlDocument,
  type Markup,
} from '@almagest/formats';
import { jobUrl, type AddressedJob } from './job-address';

/** astroquery matches elements by these prefixes, not by their namespaces. */
const NAMESPACES = {
  'xmlns:uws': 'http://www.ivoa.net/xml/UWS/v1.0',
  'xmlns:xlink': 'http://www.w3.org/1999/xlink',
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
};

const ROOT = { ...NAMESPACES, version: '1.1' };

function nillable(name: string, value: Date | string | null): Markup {
  if (value === null) return element(name, { 'xsi:nil': true });
  return element(name, {}, value instanceof Date ? value.toISOString() : value);
}

/** When a job ends at the latest, which is known once it has started. */
export function quoteOf({ startedAt, endedAt, executionDuration }: Job): Date | null {
  return endedAt ?? (startedAt && new Date(startedAt.getTime() + 1000 * executionDuration));
}

export function jobDocument(job: AddressedJob, caller: Caller): string {
  return xmlDocument(
    element(
      'uws:job',
      ROOT,
      element('uws:jobId', {}, job.id),
      optionalElement('uws:runId', job.runId),
      nillable('uws:ownerId', job.owner),
      element('uws:phase', {}, job.phase),
      nillable('uws:quote', quoteOf(job)),
      nillable('uws:creationTime', job.createdAt),
      nillable('uws:startTime', job.startedAt),
      nillable('uws:endTime', job.endedAt),
      element('uws:executionDuration', {}, job.executionDuration),
      nillable('uws:destruction', job.destroyAt),
      parameters(job),
      results(job, caller),
      job.error !== null &&
        element(
          'uws:errorSummary',
          { type: 'fatal', hasDetail: true },
          element('uws:message', {}, job.error),
        ),
      job.startedAt && element('uws:jobInfo', {}, element('rows', {}, job.rowCount)),
    ),
  );
}

export function parametersDocument(job: Job): string {
  return xmlDocument(parameters(job, NAMESPACES));
}

export function resultsDocument(job: AddressedJob, caller: Caller): string {
  return xmlDocument(results(job, caller, NAMESPACES));
}

export function errorDocument({ error, phase }: Job): string {
  if (error === null) throw new ArchiveError('not-found', `The job is ${phase}, and has no error.`);
  return errorVotable(error);
}

export function jobListDocument(jobs: readonly JobSummary[], caller: Caller): string {
  const references = jobs.map((job) =>
    element(
      'uws:jobref',
      { id: job.id, 'xlink:href': jobUrl(job, caller) },
      element('uws:phase', {}, job.phase),
      optionalElement('uws:runId', job.runId),
      optionalElement('uws:ownerId', job.owner),
      nillable('uws:creationTime', job.createdAt),
    ),
  );
  return xmlDocument(element('uws:jobs', ROOT, references));
}

function parameters(job: Job, attributes = {}): Markup {
  const entries = Object.entries(job.parameters).map(([id, value]) =>
    element('uws:parameter', { id }, value),
  );
  return element('uws:parameters', attributes, entries);
}

function results(job: AddressedJob, caller: Caller, attributes = {}): Markup {
  const { result } = job;
  const href = `${jobUrl(job, caller)}/results/result`;
  const reference =
    result &&
    element('uws:result', {
      id: 'result',
      'xlink:href': href,
      size: result.size,
      'mime-type': result.mediaType,
    });
  return element('uws:results', attributes, reference);
}
