import { errorVotable } from '@almagest/formats';
import type { FastifyRequest } from 'fastify';
import type { ErrorFormat } from './error-formats';
import { VOTABLE_TYPE } from './replies';

/** DALI's error document: a VOTable whose QUERY_STATUS is ERROR. */
export const DALI_ERRORS: ErrorFormat = {
  mediaType: VOTABLE_TYPE,
  write: ({ message }) => errorVotable(message),
};

/** PyKOA takes the message out of the document only under this bare media type. Else it prints the whole. */
const PYKOA_TAP_ERRORS: ErrorFormat = {
  mediaType: 'text/xml',
  write: ({ message }) => Buffer.from(errorVotable(message)),
};

export const TAP_ERRORS: ErrorFormat = {
  ...DALI_ERRORS,
  variantFor: (request) => (isPyKoaSubmission(request) ? PYKOA_TAP_ERRORS : undefined),
};

/** PyKOA spells the address in capitals and, unlike pyvo and astroquery, has no user agent of its own. */
function isPyKoaSubmission({ method, originalUrl, headers }: FastifyRequest): boolean {
  const isBareRequests = headers['user-agent']?.startsWith('python-requests/') ?? false;
  return method === 'POST' && originalUrl.endsWith('/TAP/async') && isBareRequests;
}

const FAULT_NAMES: Readonly<Record<number, string>> = {
  401: 'AuthenticationFault',
  403: 'AuthorizationFault',
  404: 'NotFoundFault',
  429: 'TransientFault',
  500: 'FatalFault',
  503: 'TransientFault',
};

/** DALI's document with the kind of fault before the message, as SIA and DataLink require. */
export const NAMED_FAULT_ERRORS: ErrorFormat = {
  mediaType: VOTABLE_TYPE,
  write: ({ status, message }) =>
    errorVotable(`${FAULT_NAMES[status] ?? 'UsageFault'}: ${message}`),
};

export const JSON_ERRORS: ErrorFormat = {
  mediaType: 'application/json',
  write: ({ message }) => JSON.stringify({ error: message }),
};
