import { invalid, type ArchiveError } from '@almagest/archive';
import type { ErrorFormat } from '../http/error-formats';

const MULTIPLE_VALUES = 'MultiValuedParamNotSupported';

const ERROR_NAMES: Readonly<Record<number, string>> = {
  401: 'AuthenticationError',
  403: 'AuthorizationError',
  429: 'ServiceUnavailable',
  500: 'Error',
  503: 'ServiceUnavailable',
};

/** Plain text that begins with the kind of error, as SODA requires. */
export const SODA_ERRORS: ErrorFormat = {
  mediaType: 'text/plain; charset=utf-8',
  write: ({ status, message }) =>
    message.startsWith(MULTIPLE_VALUES)
      ? `${message}\n`
      : `${ERROR_NAMES[status] ?? 'UsageError'}: ${message}\n`,
};

export function multipleValues(what: string): ArchiveError {
  return invalid(`${MULTIPLE_VALUES}: A request may have only one ${what}.`);
}
