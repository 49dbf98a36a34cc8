import type { Caller, Job, JobSummary } from '@almagest/archive';
import { element, optionalElement, xmlDocument, type Markup } from '@almagest/formats';

/** astroquery looks for these very prefixes. */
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

export function jobListUrl({ serviceUrl }: Caller): string {
  return `${serviceUrl}/tap/async`;
}

export function jobDocument(job: Job, jobUrl: string): string {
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
      results(job, jobUrl),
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

export function resultsDocument(job: Job, jobUrl: string): string {
  return xmlDocument(results(job, jobUrl, NAMESPACES));
}

export function jobListDocument(jobs: readonly JobSummary[], listUrl: string): string {
  const references = jobs.map((job) =>
    element(
      'uws:jobref',
      { id: job.id, 'xlink:href': `${listUrl}/${job.id}` },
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

function results({ result }: Job, jobUrl: string, attributes = {}): Markup {
  const href = `${jobUrl}/results/result`;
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
