import { element, votableOf } from '@almagest/formats';
import type { ErrorFormat } from '../http/error-formats';

/** Cone search is older than DALI, and its clients look for an INFO named Error. */
export const SCS_ERRORS: ErrorFormat = {
  mediaType: 'text/xml',
  write: ({ message }) =>
    votableOf(element('INFO', { ID: 'Error', name: 'Error', value: message }), element('RESOURCE')),
};
