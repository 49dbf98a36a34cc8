import { errorVotable } from '@almagest/formats';
import type { ErrorFormat } from './error-formats';
import { VOTABLE_TYPE } from './replies';

/** DALI's error document: a VOTable whose QUERY_STATUS is ERROR. */
export const DALI_ERRORS: ErrorFormat = {
  mediaType: VOTABLE_TYPE,
  write: ({ message }) => errorVotable(message),
};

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
